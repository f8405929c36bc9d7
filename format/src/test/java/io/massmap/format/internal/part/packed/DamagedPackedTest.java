package io.massmap.format.internal.part.packed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Problem;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.RemoteBytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.part.Part;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A damaged or forged file gives an error that names it, and never a wrong row. */
class DamagedPackedTest {
  private final Sample sample = Sample.ofEveryEncoding(40);
  private final byte[] file = sample.build();

  private void assertRefused(byte[] content, String finding) {
    for (Bytes bytes : List.of(PackedFuzzer.mapped(content), new RemoteBytes(content))) {
      for (Consumer<Part> read :
          List.<Consumer<Part>>of(
              part -> sample.scan(part, 9),
              part -> sample.lookUp(List.of(part), sample.keys(), 9))) {
        assertThatThrownBy(() -> read.accept(PackedPart.open(bytes)))
            .isInstanceOf(DamagedFileException.class)
            .hasMessageContainingAll(bytes.name(), finding);
      }
    }
  }

  @Test
  void everyFlippedByteAndEveryCutIsRefused() {
    for (int at = 0; at < file.length; at++) {
      byte[] flipped = file.clone();
      flipped[at] ^= (byte) (1 << (at % 8));
      for (byte[] content : List.of(flipped, Arrays.copyOf(file, at))) {
        assertThatThrownBy(() -> Sample.open(content))
            .isInstanceOfAny(DamagedFileException.class, UnsupportedFormatException.class)
            .hasMessageContaining("sample.packed");
      }
    }
  }

  @Test
  void aFlipInAnyBlockIsFoundBeforeItsBytesAreUsed() {
    Sample large = Sample.ofEveryEncoding(3000);
    byte[] sound = large.build();
    // The last block has the metadata, and is checked on opening.
    for (int at = 100; at < sound.length - 1000; at += 4096) {
      byte[] flipped = sound.clone();
      flipped[at] ^= 1;
      for (Bytes bytes : List.of(PackedFuzzer.mapped(flipped), new RemoteBytes(flipped))) {
        assertThatThrownBy(() -> large.lookUp(List.of(PackedPart.open(bytes)), large.keys(), 500))
            .isInstanceOf(DamagedFileException.class)
            .hasMessageContaining("block " + at / 4096 + " ");
        assertThat(PackedCheck.ofBytes(bytes))
            .singleElement()
            .asString()
            .contains("block " + at / 4096 + " ");
      }
    }
  }

  static Stream<Arguments> forgeries() {
    return Stream.of(
        Arguments.of(2, "values", List.of(1), "not in a dictionary"),
        Arguments.of(4, "values", List.of(new byte[1]), "not in a dictionary"),
        Arguments.of(4, "values", List.of(new byte[2000]), "'values'"),
        Arguments.of(5, "symbols", List.of(new byte[1]), "not a valid symbol"),
        Arguments.of(5, "symbols", List.of(new byte[9]), "'symbols'"),
        Arguments.of(5, "overflows", false, "not a valid length"),
        Arguments.of(5, "offset", 1 << 20, "'width'"),
        Arguments.of(5, "offset", 0, "past the overflow area"),
        Arguments.of(3, "exponent", 16, "'exponent'"),
        Arguments.of(1, "code", List.of(1 << 20, 5), "'code'"),
        Arguments.of(1, "code", List.of(3, 64), "'code'"),
        Arguments.of(1, "encoding", "inline", "'encoding'"),
        Arguments.of(1, "type", "double", "column 'c1'"),
        Arguments.of(1, "id", 99, "column 'c1'"),
        Arguments.of(-1, "slotsPerShard", 1 << 20, "another size"),
        Arguments.of(-1, "groupsPerShard", 0, "another size"),
        Arguments.of(-1, "overflowLength", Long.MAX_VALUE, "another size"),
        Arguments.of(-1, "count", List.of(0, 40), "'count'"));
  }

  @ParameterizedTest(name = "column {0}, {1}")
  @MethodSource("forgeries")
  void aValidChecksumDoesNotExcuseWhatIsOutOfRange(
      int column, String member, Object value, String finding) {
    assertRefused(
        PackedFuzzer.withMetadata(
            file, map -> (column < 0 ? map : PackedFuzzer.column(map, column)).put(member, value)),
        finding);
  }

  @Test
  void aChainMayNotLeaveTheSlots() {
    PackedPart part =
        Sample.open(PackedFuzzer.withMetadata(file, map -> map.put("next", List.of(8, 20))));

    assertThatThrownBy(() -> sample.lookUp(List.of(part), sample.keys(), 9))
        .isInstanceOf(DamagedFileException.class)
        .hasMessageContaining("past the last slot");
  }

  @Test
  void aCheckFindsRowsThatALookupWouldMiss() {
    byte[] forged =
        PackedFuzzer.withMetadata(file, map -> map.putAll(Map.of("seed", 1, "rows", 39)));
    PackedPart part = Sample.open(forged);

    assertThat(part.checkRows(sample.schema, sample.hasher(), 0))
        .extracting(Problem::check)
        .containsExactly("keys", "rows");
    assertThat(PackedCheck.ofBytes(ResidentBytes.wrap("forged", forged)))
        .extracting(Problem::check)
        .containsExactly("digest");
  }

  @Test
  void aLaterVersionIsNotCalledDamaged() {
    file[file.length - 12] = 2;

    assertThatThrownBy(() -> Sample.open(file))
        .isInstanceOf(UnsupportedFormatException.class)
        .hasMessageContaining("version 2");
  }
}
