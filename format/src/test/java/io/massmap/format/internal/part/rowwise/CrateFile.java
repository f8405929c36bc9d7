package io.massmap.format.internal.part.rowwise;

import io.massmap.format.Fixtures;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A file that the crate wrote, with its parameters and its entries in insertion order. */
record CrateFile(
    Path path,
    KeyType keyType,
    String valueType,
    KeyHash hash,
    int buckets,
    List<Object> keys,
    List<Entry> entries) {

  /** The names of the files in the current layout whose hash is built in. */
  static List<String> readable() throws IOException {
    return Fixtures.rows("massmap/index.tsv").stream()
        .filter(row -> row[1].equals("0.1.5") && !row[4].equals("in-house"))
        .map(row -> row[0])
        .toList();
  }

  static CrateFile named(String name) throws IOException {
    String[] row =
        Fixtures.rows("massmap/index.tsv").stream()
            .filter(candidate -> candidate[0].equals(name))
            .findAny()
            .orElseThrow();
    KeyType keyType = KeyType.parse(row[2]).orElseThrow();
    List<Object> keys = new ArrayList<>();
    List<Entry> entries = new ArrayList<>();
    for (String line : Files.readAllLines(Fixtures.path("massmap/" + name + ".jsonl"))) {
      Map<?, ?> json = (Map<?, ?>) Fixtures.parse(line);
      Object key = Fixtures.key(keyType, json.get("key"));
      keys.add(key);
      entries.add(
          Entry.of(keyType, key, value(row[3], Boolean.parseBoolean(row[7]), json.get("value"))));
    }
    return new CrateFile(
        Fixtures.path("massmap/" + name + ".massmap"),
        keyType,
        row[3],
        row[4].equals("fnv1a64")
            ? KeyHash.fnv1a64()
            : KeyHash.foldhash(Long.parseUnsignedLong(row[5])),
        Integer.parseInt(row[6]),
        keys,
        entries);
  }

  BuildOptions options() {
    return new BuildOptions(keyType, valueType).hash(hash).buckets(buckets);
  }

  private static Object value(String type, boolean fieldNames, Object json) {
    return switch (type) {
      case "f32" -> ((Number) json).floatValue();
      case "serde_bytes::bytebuf::ByteBuf" -> Fixtures.bytes(json);
      case "gen::Product" -> fieldNames ? json : new ArrayList<>(((Map<?, ?>) json).values());
      case "gen::Shape" -> positionalVariant(json);
      default -> json;
    };
  }

  private static Object positionalVariant(Object json) {
    return json instanceof Map<?, ?> variant && variant.get("Rect") instanceof Map<?, ?> fields
        ? Map.of("Rect", List.copyOf(fields.values()))
        : json;
  }
}
