package io.massmap.format.internal.key;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.Fixtures;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.PlainValues;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class KeyHashTest {
  @Test
  void foldhashGivesEveryValueOfTheCrate() throws IOException {
    List<String[]> rows = Fixtures.rows("foldhash.tsv");
    assertThat(rows).isNotEmpty();
    for (String[] row : rows) {
      checkFoldhash(row);
    }
  }

  @Test
  void foldhashGivesPinnedValuesForEachTypeAndLengthClass() throws IOException {
    try (InputStream pinned = getClass().getResourceAsStream("foldhash-pinned.tsv")) {
      List<String> rows =
          new String(pinned.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
      assertThat(rows).isNotEmpty();
      for (String row : rows) {
        checkFoldhash(row.split("\t"));
      }
    }
  }

  @Test
  void fnv1a64GivesThePublishedValues() {
    KeyHash.Hasher hasher = KeyHash.fnv1a64().newHasher();
    assertThat(hasher.finish()).isEqualTo(0xcbf29ce484222325L);
    hasher.putBytes("foobar".getBytes(StandardCharsets.US_ASCII), 0, 6);
    assertThat(hasher.finish()).isEqualTo(0x85944171f73967e8L);
    hasher.putInteger('a', 8);
    assertThat(hasher.finish()).isEqualTo(0xaf63dc4c8601ec8cL);
  }

  @Test
  void fnv1a64TakesIntegersLittleEndianAndEndsStrings() {
    int foob = 0x626f6f66;
    int ar = 0x7261;
    assertThat(hash(KeyHash.fnv1a64(), KeyType.of(KeyField.I32, KeyField.U16), List.of(foob, ar)))
        .isEqualTo(0x85944171f73967e8L);
    assertThat(hash(KeyHash.fnv1a64(), KeyType.of(KeyField.STRING), "foobar"))
        .isEqualTo((0x85944171f73967e8L ^ 0xff) * 0x100000001b3L);
  }

  @Test
  void aKeyOfAnotherTypeLeavesNoTraceInTheNextHash() {
    KeyType type = KeyType.of(KeyField.I32, KeyField.STRING);
    KeyHasher hasher = new KeyHasher(type, KeyHash.foldhash(0), 1);
    assertThatThrownBy(() -> hasher.hash(PlainValues.encode(List.of(1, 2)), 0))
        .isInstanceOf(MessagePackException.class);
    assertThat(hasher.hash(PlainValues.encode(List.of(1, "a")), 0))
        .isEqualTo(hash(KeyHash.foldhash(0), type, List.of(1, "a")));
  }

  /** A row is a seed, a short type name, a key as JSON, and a hash in hex. */
  private static void checkFoldhash(String[] row) throws IOException {
    String rustName =
        row[1].replace("String", "alloc::string::String").replace("Vec", "alloc::vec::Vec");
    KeyType type = KeyType.parse(rustName).orElseThrow();
    Object key = Fixtures.key(type, Fixtures.parse(row[2]));
    assertThat(hash(KeyHash.foldhash(Long.parseUnsignedLong(row[0])), type, key))
        .as(String.join(" ", row))
        .isEqualTo(Long.parseUnsignedLong(row[3], 16));
  }

  private static long hash(KeyHash hash, KeyType type, Object key) {
    MessagePackWriter out = new MessagePackWriter();
    out.writeNil();
    type.write(key, out);
    return new KeyHasher(type, hash, 1).hash(out.toByteArray(), 1);
  }
}
