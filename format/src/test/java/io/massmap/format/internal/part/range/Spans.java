package io.massmap.format.internal.part.range;

import io.massmap.format.internal.key.IntegerKeys;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.part.packed.RowFetcher;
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
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Range tables of one file, with the columns k, lo, hi and n. */
public final class Spans {
  /** A bound is a Long, a String or null. */
  public record Span(long key, Object lo, Object hi, long n) {}

  final TableDefinition table;
  final Schema schema;

  public Spans(String type) {
    String columns =
        Stream.of("k:long", "lo:" + type, "hi:" + type, "n:long")
            .map(
                column ->
                    "{\"name\":\"%s\",\"type\":\"%s\"}".formatted((Object[]) column.split(":")))
            .collect(Collectors.joining(",", "{\"type\":\"struct\",\"fields\":[", "]}"));
    table =
        new TableDefinition(
            columns,
            List.of("k"),
            List.of(),
            KeyType.of(KeyField.I64),
            "",
            1,
            true,
            OnDuplicate.KEEP,
            null,
            0,
            null,
            1,
            false,
            Layout.PACKED,
            FieldIds.BY_POSITION,
            new TableRange(List.of("lo", "hi"), List.of()));
    schema = table.columns();
  }

  /** Commits a table that has these rows. */
  public void create(Path path, List<Span> spans) throws IOException {
    Folder folder = new LocalFolder(path);
    try (PartBuilder builder = table.newBuilder(0, Duplicates.keep(), SortSpace.defaults())) {
      addAll(spans, builder);
      List<PartFile> files =
          List.of(
              new PartTarget("", "", 0, false, Layout.PACKED).write(folder, builder).orElseThrow());
      Transaction transaction = new Transaction(new ManifestLog(folder));
      transaction.stage(List.of(files.get(0).name()));
      transaction.commit(
          HashManifest.class,
          Operation.CREATE,
          (newest, next) -> Optional.of(new HashManifest(next, table, files)));
    }
  }

  byte[] build(List<Span> spans, SortSpace space) throws IOException {
    return build(spans, table.newHasher(1), space);
  }

  byte[] build(List<Span> spans, KeyHasher hasher, SortSpace space) throws IOException {
    try (PartBuilder builder =
        new RangeBuilder(
            schema,
            new RangeAddresser(schema, hasher, table.splits(schema)),
            0,
            Duplicates.keep(),
            space)) {
      addAll(spans, builder);
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      builder.writeTo(out);
      return out.toByteArray();
    }
  }

  /**
   * Returns for each wanted span the n of the rows of its key that overlap it, by falling starts. A
   * null end is open.
   */
  List<List<Long>> overlapping(Part file, KeyHasher hasher, List<Span> wanted) {
    IntegerKeys keys = new IntegerKeys();
    RangeProbes probes = new RangeProbes(schema, wanted.size());
    probes.clear(keys);
    probes.wantAll(0, wanted.size());
    for (Span span : wanted) {
      set(probes.greatestStarts, keys.size(), span.hi);
      set(probes.leastEnds, keys.size(), span.lo);
      probes.refuse(keys.size(), RangeProbes.NULL_STARTS);
      keys.add(span.key);
    }
    Probes searches = new Probes();
    searches.route(keys, hasher);
    RangeSearch search = new RangeSearch(1, number -> file);
    search.start(probes, searches, false);
    Probes slots = new Probes();
    slots.clear(keys);
    for (int key = 0; key < wanted.size(); key++) {
      for (int row = search.next(key); row != RangeSearch.NONE; row = search.next(key)) {
        slots.add(key, row, 0);
      }
    }
    RowBatch rows = new RowBatch(schema, schema.select(List.of("n")), 100);
    RowFetcher fetcher = new RowFetcher(1, number -> file, rows);
    List<List<Long>> found =
        Stream.<List<Long>>generate(ArrayList::new).limit(wanted.size()).toList();
    for (fetcher.start(slots); fetcher.next(); ) {
      for (int row = 0; row < rows.size(); row++) {
        found.get(slots.keyNumbers[rows.keyNumbers[row]]).add(rows.column(0).numbers[row]);
      }
    }
    return found;
  }

  private static void addAll(List<Span> spans, PartBuilder builder) throws IOException {
    for (Span span : spans) {
      MessagePackWriter entry = new MessagePackWriter();
      PlainValues.write(Arrays.asList(span.key, span.lo), entry);
      PlainValues.write(Arrays.asList(span.hi, span.n), entry);
      builder.addEncoded(entry.buffer(), 0, entry.size());
    }
  }

  private static void set(Bounds bounds, int i, Object value) {
    if (value instanceof String text) {
      byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
      bounds.setBytes(i, bytes, 0, bytes.length);
    } else {
      bounds.codes[i] = (Long) value;
    }
  }
}
