package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.PartBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Moves lists of entries into files and out of them, through the public API. */
public final class Maps {
  private Maps() {}

  public static BuildOptions longKeys() {
    return new BuildOptions(KeyType.of(KeyField.I64), "alloc::string::String");
  }

  /** The keys from 0, each with a value that names it. */
  public static List<Entry> numbered(int count) {
    return IntStream.range(0, count).mapToObj(key -> Entry.of(key, "value " + key)).toList();
  }

  /** The encoded integers in {@code [from, to)}. */
  public static List<String> keys(int from, int to) {
    return IntStream.range(from, to).mapToObj(Entry::encode).toList();
  }

  /** Groups entries that have 64-bit keys by their part. */
  public static Map<Integer, List<Entry>> route(List<Entry> entries, int parts) {
    KeyHasher hasher = new KeyHasher(KeyType.of(KeyField.I64), KeyHash.foldhash(0), parts);
    return entries.stream()
        .collect(
            Collectors.groupingBy(
                entry -> {
                  hasher.hash(Entry.bytes(entry.key()), 0);
                  return hasher.part();
                }));
  }

  public static void addAll(PartBuilder builder, List<Entry> entries) throws IOException {
    for (Entry entry : entries) {
      byte[] encoded = Entry.bytes(entry.key() + entry.value());
      builder.addEncoded(encoded, 0, encoded.length);
    }
  }

  public static byte[] build(BuildOptions options, List<Entry> entries) throws IOException {
    try (MassMapBuilder builder = options.newBuilder()) {
      addAll(builder, entries);
      return write(builder);
    }
  }

  public static byte[] write(PartBuilder builder) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    assertThat(builder.writeTo(out).length()).isEqualTo(out.size());
    return out.toByteArray();
  }

  static MassMap open(byte[] file) {
    return MassMap.open(ResidentBytes.wrap("sample.massmap", file));
  }

  /** The file as the crate would have written it. */
  public static byte[] withoutTail(byte[] file) {
    ByteBuffer header = ByteBuffer.wrap(file);
    return Arrays.copyOf(file, (int) (header.getLong(8) + header.getLong(16)));
  }

  /** The file as the crate's 0.1.2 would have written it, with a seed and no names. */
  public static byte[] inOldestLayout(byte[] file, long seed) {
    int offset = (int) ByteBuffer.wrap(file).getLong(8);
    List<?> metadata = (List<?>) PlainValues.decode(Arrays.copyOfRange(file, offset, file.length));
    byte[] old =
        PlainValues.encode(List.of(((List<?>) metadata.get(0)).get(0), seed, metadata.get(1)));
    return ByteBuffer.allocate(offset + old.length)
        .put(file, 0, offset)
        .put(old)
        .putLong(16, old.length)
        .array();
  }

  public static List<Entry> scan(EntryStream reader) {
    List<Entry> all = new ArrayList<>();
    Entries batch = new Entries(7);
    while (reader.next(batch)) {
      for (int i = 0; i < batch.size(); i++) {
        all.add(Entry.copy(batch, i));
      }
    }
    return all;
  }

  public static KeyBatch batch(List<String> keys) {
    EncodedKeys batch = new EncodedKeys();
    for (String key : keys) {
      batch.writer().writeRaw(Entry.bytes(key), 0, key.length() / 2);
      batch.endKey();
    }
    return batch;
  }

  public static List<Entry> lookUp(BatchLookup lookup, List<String> keys) {
    return lookUp(lookup, keys, 100);
  }

  /**
   * Keys are reported by their numbers in the batch, so that a wrong number gives a wrong entry.
   */
  public static List<Entry> lookUp(BatchLookup lookup, List<String> keys, int capacity) {
    List<Entry> all = new ArrayList<>();
    Entries found = new Entries(capacity);
    lookup.start(batch(keys));
    while (lookup.next(found)) {
      for (int i = 0; i < found.size(); i++) {
        all.add(new Entry(keys.get(found.keyNumber(i)), Entry.hex(found.copyValue(i))));
      }
    }
    return all;
  }

  /** The model of a lookup: for each key in turn, its entries in their order. */
  public static List<Entry> select(List<Entry> entries, List<String> keys) {
    Map<String, List<Entry>> byKey = entries.stream().collect(Collectors.groupingBy(Entry::key));
    return keys.stream().flatMap(key -> byKey.getOrDefault(key, List.of()).stream()).toList();
  }
}
