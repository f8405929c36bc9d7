package io.massmap.format.internal.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResidentBytesTest {
  @TempDir Path folder;

  @Test
  void aSliceOfAnArrayIsNoCopy() {
    byte[] content = new byte[10];
    ByteBuffer slice = ResidentBytes.wrap("array", content).slice(4, 3);
    content[5] = 9;
    assertThat(slice.get(1)).isEqualTo((byte) 9);
  }

  @Test
  void aSliceWithinAChunkIsNoCopy() throws IOException {
    Path file = Files.write(folder.resolve("file"), new byte[200]);
    ByteBuffer slice = ResidentBytes.map(file, 6).slice(70, 50);
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.write(ByteBuffer.wrap(new byte[] {9}), 71);
    }
    assertThat(slice.get(1)).isEqualTo((byte) 9);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 6})
  void readsAWordAtEveryPosition(int chunkBits) throws IOException {
    byte[] content = new byte[128];
    new Random(2).nextBytes(content);
    ResidentBytes bytes =
        ResidentBytes.map(Files.write(folder.resolve("file"), content), chunkBits);
    ByteBuffer expected = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = 0; at <= content.length - Long.BYTES; at++) {
      assertThat(bytes.getLong(at)).isEqualTo(expected.getLong(at));
    }
  }

  @Test
  void readsASparseFilePastTwoAndFourGibibytes() throws IOException {
    long[] positions = {(1L << 31) - 3, (1L << 32) - 20, (1L << 32) + 1000};
    Path file = folder.resolve("sparse");
    try (FileChannel channel =
        FileChannel.open(
            file,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE)) {
      for (long position : positions) {
        channel.write(ByteBuffer.wrap(patch(position)), position);
      }
    }
    ResidentBytes bytes = ResidentBytes.map(file);
    assertThat(bytes.length()).isEqualTo((1L << 32) + 1040);
    for (long position : positions) {
      Ranges ranges = new Ranges(1);
      ranges.set(0, position, 40, 0);
      byte[] target = new byte[40];
      bytes.readAll(ranges, 0, 1, target);
      assertThat(target).isEqualTo(patch(position));
      assertThat(bytes.slice(position, 40)).isEqualTo(ByteBuffer.wrap(patch(position)));
      assertThat(bytes.getLong(position)).isEqualTo(Words.getLong(patch(position), 0));
    }
  }

  private static byte[] patch(long position) {
    byte[] patch = new byte[40];
    new Random(position).nextBytes(patch);
    return patch;
  }
}
