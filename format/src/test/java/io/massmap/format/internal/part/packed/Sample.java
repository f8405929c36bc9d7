package io.massmap.format.internal.part.packed;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.lookup.Rows;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.PartLookup;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.FieldIds;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.Layout;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.OnDuplicate;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartTarget;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.format.internal.table.TableRange;
import io.massmap.format.internal.table.commit.Transaction;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows of plain values under some Spark types, of which the first is the key, as a packed file. */
public final class Sample {
  private final String json;
  final Schema schema;
  final List<Entry> entries = new ArrayList<>();
  KeyHash hash = KeyHash.foldhash(0);
  SortSpace space = SortSpace.defaults();

  /** Takes each type as Spark's JSON has it; a bare name needs no quotes. */
  Sample(String... types) {
    String fields =
        IntStream.range(0, types.length)
            .mapToObj(
                i ->
                    "{\"name\":\"c%d\",\"type\":%s,\"nullable\":true,\"metadata\":{}}"
                        .formatted(i, types[i].startsWith("{") ? types[i] : '"' + types[i] + '"'))
            .collect(Collectors.joining(","));
    json = "{\"type\":\"struct\",\"fields\":[" + fields + "]}";
    schema = Schema.fromJson(json, List.of(), List.of("c0"), false);
  }

  /** One column beside the keys from 0. */
  static Sample of(String type, int rows, IntFunction<Object> values) {
    Sample sample = new Sample("long", type);
    IntStream.range(0, rows).forEach(key -> sample.add(key, new Object[] {values.apply(key)}));
    return sample;
  }

  /** Has a column for each encoding, nulls, a value in the overflow area, and a repeated key. */
  public static Sample ofEveryEncoding(int rows) {
    Random random = new Random(rows);
    Sample sample =
        new Sample("long", "integer", "long", "double", "string", "string", "string", "boolean");
    for (int row = 0; row < rows; row++) {
      sample.add(
          row % 10 == 9 ? row - 1 : row,
          row % 7 == 3 ? null : Integer.valueOf(row == 5 ? Integer.MAX_VALUE : 1000 - row),
          row % 3 * 0x0123456789abcdefL + row % 3 / 2,
          row == 2 ? Double.NaN : row / 100.0,
          List.of("red", "green", "blue").get(row % 3),
          "id-" + (row == 4 ? "x".repeat(200) : row),
          rows < 1000 ? null : sentence(random),
          row % 2 == 0);
    }
    return sample;
  }

  static String sentence(Random random) {
    List<String> words =
        List.of(
            "pending ",
            "deposits ",
            "sleep ",
            "across ",
            "the ",
            "final ",
            "accounts ",
            "slyly ",
            "ironic ");
    return random
        .ints(6 + random.nextInt(8), 0, words.size())
        .mapToObj(words::get)
        .collect(Collectors.joining());
  }

  Sample add(Object key, Object... values) {
    entries.add(
        new Entry(
            Entry.encode(key),
            Entry.encode(
                values.length == 0
                    ? null
                    : values.length == 1 ? values[0] : Arrays.asList(values))));
    return this;
  }

  KeyHasher hasher() {
    return new KeyHasher(KeyType.of(schema.key().get(0).type().stored()), hash, 1);
  }

  byte[] build() {
    try (PartBuilder builder = new PackedBuilder(schema, hasher(), 0, Duplicates.keep(), space)) {
      Maps.addAll(builder, entries);
      return Maps.write(builder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a table of one part. */
  public PartFile export(Path root, long seed) throws IOException {
    TableDefinition table =
        new TableDefinition(
            json,
            List.of("c0"),
            List.of(),
            KeyType.of(KeyField.I64),
            "()",
            1,
            true,
            OnDuplicate.KEEP,
            null,
            seed,
            null,
            BuildOptions.MAX_BUCKET_SIZE,
            false,
            Layout.PACKED,
            FieldIds.BY_POSITION,
            TableRange.NONE);
    Folder folder = new LocalFolder(root);
    Transaction transaction = new Transaction(new ManifestLog(folder));
    try (PartBuilder builder = table.newBuilder(0, Duplicates.keep(), SortSpace.defaults())) {
      Maps.addAll(builder, entries);
      PartFile file =
          new PartTarget("", "", 0, false, Layout.PACKED).write(folder, builder).orElseThrow();
      transaction.commit(
          HashManifest.class,
          Operation.CREATE,
          (newest, next) -> Optional.of(new HashManifest(next, table, List.of(file))));
      return file;
    }
  }

  static PackedPart open(byte[] file) {
    return PackedPart.open(ResidentBytes.wrap("sample.packed", file));
  }

  List<String> keys() {
    return entries.stream().map(Entry::key).distinct().toList();
  }

  List<Entry> scan(Part part, int capacity) {
    RowBatch rows = Rows.batch(schema, capacity);
    int middle = part.positions() / 2;
    List<Entry> all = Rows.all(part.scan(0, middle, rows), rows);
    all.addAll(Rows.all(part.scan(middle, part.positions(), rows), rows));
    return all;
  }

  Probes probes(List<String> keys) {
    Probes probes = new Probes();
    probes.route(Maps.batch(keys), hasher());
    return probes;
  }

  /**
   * Seeks each key in each file. Keys are reported by their probes, so a wrong probe gives a wrong
   * entry.
   */
  List<Entry> lookUp(List<? extends Part> files, List<String> keys, int capacity) {
    Probes each = probes(keys);
    Probes probes = new Probes();
    probes.clear(each.keys);
    for (int i = 0; i < keys.size() * files.size(); i++) {
      probes.add(i / files.size(), each.hashes[i / files.size()], i % files.size());
    }
    RowBatch rows = Rows.batch(schema, capacity);
    PartLookup lookup = new PackedLookup(files.size(), files::get, rows);
    List<Entry> found = new ArrayList<>();
    for (lookup.start(probes); lookup.next(); ) {
      for (int row = 0; row < rows.size(); row++) {
        found.add(
            new Entry(
                keys.get(probes.keyNumbers[rows.keyNumbers[row]]), Rows.entry(rows, row).value()));
      }
    }
    return found;
  }

  /**
   * Asserts that a scan and a lookup give the entries bit for bit, and that a check finds no fault.
   */
  void assertReadsBack(Part part, int capacity) {
    Comparator<Entry> order = Comparator.comparing(Entry::key).thenComparing(Entry::value);
    List<Entry> sorted = entries.stream().sorted(order).toList();
    List<String> keys = new ArrayList<>(keys());
    keys.add(
        keys.size() / 2,
        Entry.encode(schema.key().get(0).type().valueType().isNumber() ? -77_777 : "absent"));
    assertThat(scan(part, capacity).stream().sorted(order).toList()).isEqualTo(sorted);
    assertThat(lookUp(List.of(part), keys, capacity)).isEqualTo(Maps.select(sorted, keys));
    assertThat(part.checkRows(schema, hasher(), 0)).isEmpty();
  }
}
