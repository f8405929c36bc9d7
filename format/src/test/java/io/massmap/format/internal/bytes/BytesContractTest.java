package io.massmap.format.internal.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Threads;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BytesContractTest {
  private static final int SIZE = 40_000;
  private final Random random = new Random(1);
  private final byte[] content = new byte[SIZE];
  private Path file;

  @BeforeEach
  void writeFile(@TempDir Path folder) throws IOException {
    random.nextBytes(content);
    file = Files.write(folder.resolve("sample.bin"), content);
  }

  @ParameterizedTest
  @EnumSource
  void readsAndSlicesAnyRange(Backing backing) throws IOException {
    try (Bytes bytes = backing.open(file)) {
      assertThat(bytes.length()).isEqualTo(SIZE);
      checkRange(bytes, 0, SIZE);
      checkRange(bytes, SIZE - 1, 1);
      checkRange(bytes, SIZE, 0);
      for (int position = 245; position < 268; position++) {
        for (int length : new int[] {0, 1, 7, 8, 9, 256, 700}) {
          checkRange(bytes, position, length);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void readsABatchOfUnorderedAndOverlappingRanges(Backing backing) throws IOException {
    try (Bytes bytes = backing.open(file)) {

      for (int count : new int[] {300, 0, 1, 2, 2, 2, 2, 3}) {
        // A range before those that are read must be left alone.
        Ranges ranges = new Ranges(1 + count);
        ranges.set(0, -1, 1, 0);
        byte[] expected = new byte[count * 600];
        for (int i = 0; i < count; i++) {
          int length = i % 5 == 4 ? 0 : random.nextInt(600);
          int position = random.nextInt(SIZE - length + 1);
          ranges.set(1 + i, position, length, 600 * i);
          System.arraycopy(content, position, expected, 600 * i, length);
        }
        byte[] target = new byte[expected.length];
        bytes.readAll(ranges, 1, 1 + count, target);
        assertThat(target).isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void refusesRangesOutsideTheFile(Backing backing) throws IOException {
    long[][] outside = {{-1, 1}, {SIZE, 1}, {SIZE - 3, 4}, {Long.MAX_VALUE, 2}, {0, -1}};
    try (Bytes bytes = backing.open(file)) {
      for (long[] range : outside) {
        Ranges ranges = new Ranges(1);
        ranges.set(0, range[0], (int) range[1], 0);
        assertDamaged(() -> bytes.read(range[0], new byte[8], 0, (int) range[1]));
        assertDamaged(() -> bytes.slice(range[0], (int) range[1]));
        assertDamaged(() -> bytes.readAll(ranges, 0, 1, new byte[8]));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void opensAnEmptyFile(Backing backing) throws IOException {
    try (Bytes bytes = backing.open(Files.write(file, new byte[0]))) {
      assertThat(bytes.length()).isZero();
      checkRange(bytes, 0, 0);
    }
  }

  @ParameterizedTest
  @EnumSource
  void servesManyThreads(Backing backing) throws IOException {
    try (Bytes bytes = backing.open(file)) {
      Threads.runTogether(
          4,
          thread -> {
            new Random(thread).ints(500, 0, SIZE - 300).forEach(at -> checkRange(bytes, at, 300));
          });
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CHANNEL", "HADOOP"})
  void reportsAFileThatIsCutWhileOpen(Backing backing) throws IOException {
    try (Bytes bytes = backing.open(file)) {
      Ranges apart = new Ranges(2);
      apart.set(0, 0, 8, 0);
      apart.set(1, SIZE - 8, 8, 8);
      Files.write(file, new byte[10]);
      assertDamaged(() -> bytes.slice(100, 8));
      assertDamaged(() -> bytes.readAll(apart, 0, 2, new byte[16]));
    }
  }

  private void checkRange(Bytes bytes, int position, int length) {
    byte[] expected = new byte[length + 5];
    System.arraycopy(content, position, expected, 3, length);
    byte[] target = new byte[length + 5];
    bytes.read(position, target, 3, length);
    assertThat(target).isEqualTo(expected);

    ByteBuffer slice = bytes.slice(position, length);
    assertThat(slice).isEqualTo(ByteBuffer.wrap(content, position, length));
    assertThat(slice.isReadOnly()).isTrue();
    assertThat(slice.order()).isEqualTo(ByteOrder.LITTLE_ENDIAN);
  }

  private static void assertDamaged(ThrowingCallable read) {
    assertThatThrownBy(read)
        .isInstanceOf(DamagedFileException.class)
        .hasMessageContaining("sample.bin");
  }
}
