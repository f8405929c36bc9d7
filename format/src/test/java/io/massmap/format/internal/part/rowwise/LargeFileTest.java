package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ChannelBytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.sort.SortSpace;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Needs 14 GB of disk, so it runs only under {@code -Pslow}. */
@Tag("slow")
class LargeFileTest {
  private static final int ENTRIES = 45_000;

  @Test
  void aFilePastFourGibibytesReadsExactly(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("large.massmap");
    try (MassMapBuilder builder =
            Maps.longKeys().space(SortSpace.defaults().spillingTo(folder)).newBuilder();
        OutputStream out = Files.newOutputStream(file)) {
      for (int key = 0; key < ENTRIES; key++) {
        builder.add(key, value(key));
      }
      assertThat(builder.writeTo(out).length())
          .isGreaterThan(4L << 30)
          .isGreaterThan(2 * Runtime.getRuntime().maxMemory());
    }
    for (Bytes bytes : List.of(ResidentBytes.map(file), ChannelBytes.open(file))) {
      try (MassMap map = MassMap.open(bytes)) {
        for (int key = 0; key < ENTRIES; key++) {
          assertThat(Arrays.equals(map.get(key), PlainValues.encode(value(key)))).isTrue();
        }
        assertThat(map.get(ENTRIES)).isNull();
        assertThat(FileCheck.ofBytes(bytes)).isEmpty();
        assertThat(
                FileCheck.ofEntries(
                    map, new KeyHasher(KeyType.of(KeyField.I64), KeyHash.foldhash(0), 1), 0))
            .isEmpty();
      }
    }
  }

  private static byte[] value(int key) {
    byte[] value = new byte[100_000];
    new SplittableRandom(key).nextBytes(value);
    return value;
  }
}
