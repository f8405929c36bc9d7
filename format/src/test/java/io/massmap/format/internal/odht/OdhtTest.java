package io.massmap.format.internal.odht;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Fixtures;
import io.massmap.format.internal.bytes.Backing;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OdhtTest {
  private static final HexFormat HEX = HexFormat.of();

  static byte[] bytesOf(OdhtBuilder builder) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    builder.writeTo(out);
    return out.toByteArray();
  }

  /** Four-byte keys from 0, each with its negation as the value. */
  static byte[] numbered(OdhtHash hash, int count) throws IOException {
    OdhtBuilder builder = new OdhtBuilder(hash, 4, 4, count, 95);
    IntStream.range(0, count)
        .forEach(i -> builder.insert(ByteBuffer.allocate(8).putInt(i).putInt(-i).array()));
    return bytesOf(builder);
  }

  private static byte[] key(int number) {
    return ByteBuffer.allocate(4).putInt(number).array();
  }

  private static Bytes wrap(byte[] file) {
    return ResidentBytes.wrap("sample.odht", file);
  }

  @Test
  void readsAndReproducesTheCratesFiles() throws IOException {
    for (String[] file : Fixtures.rows("odht/index.tsv")) {
      Path path = Fixtures.path("odht/" + file[0] + ".odht");
      List<String[]> rows =
          Files.readAllLines(Fixtures.path("odht/" + file[0] + ".tsv")).stream()
              .map(row -> row.split("\t"))
              .toList();
      OdhtHash hash = OdhtHash.valueOf(file[1].toUpperCase(Locale.ROOT));
      OdhtBuilder builder =
          new OdhtBuilder(
              hash,
              Integer.parseInt(file[2]),
              Integer.parseInt(file[3]),
              rows.size(),
              Integer.parseInt(file[4]));
      rows.forEach(row -> builder.insert(HEX.parseHex(row[0] + row[1])));
      assertThat(path).hasBinaryContent(bytesOf(builder));
      for (Backing backing : Backing.values()) {
        try (OdhtFile table = OdhtFile.open(backing.open(path))) {
          assertThat(table.hash()).contains(hash);
          assertThat(table.batchGet(rows.stream().map(row -> HEX.parseHex(row[0])).toList()))
              .map(HEX::formatHex)
              .isEqualTo(rows.stream().map(row -> row[1]).toList());
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"FX,1,0,100", "FX,7,3,1", "FX,15,255,87", "UNHASH,5,2,100"})
  void agreesWithAMapWhileItGrows(OdhtHash hash, int keyWidth, int valueWidth, int load)
      throws IOException {
    Random random = new Random(keyWidth);
    Map<String, String> model = new HashMap<>();
    List<byte[]> asked = new ArrayList<>();
    OdhtBuilder builder = new OdhtBuilder(hash, keyWidth, valueWidth, 0, load);
    for (int i = 0; i < 3000; i++) {
      byte[] entry = new byte[keyWidth + valueWidth];
      random.nextBytes(entry);
      // Few distinct bytes make keys repeat, and under unhash make their hashes collide.
      IntStream.range(0, keyWidth).forEach(at -> entry[at] &= (byte) (at == 0 ? 0xff : 0x01));
      asked.add(Arrays.copyOf(entry, keyWidth));
      if (i % 3 > 0) {
        String old =
            model.put(
                HEX.formatHex(entry, 0, keyWidth), HEX.formatHex(entry, keyWidth, entry.length));
        assertThat(builder.insert(entry)).isEqualTo(old == null);
      }
    }
    OdhtFile table = OdhtFile.open(wrap(bytesOf(builder)), hash);
    assertThat(table.header().entries()).isEqualTo(model.size());
    assertThat(
            table.batchGet(asked).stream()
                .map(value -> value == null ? null : HEX.formatHex(value))
                .toList())
        .isEqualTo(asked.stream().map(key -> model.get(HEX.formatHex(key))).toList());
  }

  @Test
  void aWrongHashOrWidthIsFoundOnOpening() throws IOException {
    byte[] file = numbered(OdhtHash.FX, 500);
    assertThatThrownBy(() -> OdhtFile.open(wrap(file), OdhtHash.UNHASH))
        .hasMessageContainingAll("sample.odht", "'unhash'");
    assertThatThrownBy(() -> OdhtFile.open(wrap(file)).get(new byte[8]))
        .hasMessageContaining("have 4");
    file[5] = 5;
    assertThatThrownBy(() -> OdhtFile.open(wrap(file)))
        .hasMessageContaining("1024 slots x (key 5 + value 4 + 1)");
    file[6] = 3;
    assertThat(OdhtFile.open(wrap(file)).hash()).isEmpty();
  }

  @Test
  void aTableWithNoEmptySlotEndsEverySearch() throws IOException {
    byte[] file = numbered(OdhtHash.FX, 900);
    // Opening samples only the first slots, so a larger table can be filled behind its back.
    OdhtFile table = OdhtFile.open(wrap(file));
    for (int at = (int) table.header().controlPosition(0); at < file.length; at++) {
      file[at] = file[at] == ControlBytes.EMPTY ? 0 : file[at];
    }
    assertThat(table.get(key(899))).isEqualTo(key(-899));
    assertThat(table.batchGet(IntStream.range(900, 1200).mapToObj(OdhtTest::key).toList()))
        .containsOnlyNulls();
  }

  @Test
  void everyCutIsDamage() throws IOException {
    byte[] file = numbered(OdhtHash.FX, 5);
    for (int length = 0; length < file.length; length++) {
      Bytes cut = wrap(Arrays.copyOf(file, length));
      assertThatThrownBy(() -> OdhtFile.open(cut))
          .isInstanceOf(DamagedFileException.class)
          .hasMessageContaining("sample.odht");
    }
  }
}
