package io.massmap.format.internal.rows;

import io.massmap.format.internal.entry.EntryDecoder;
import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.PartitionedKeys;
import io.massmap.format.internal.lookup.LiveRows;
import io.massmap.format.internal.lookup.TableLookup;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartOpener;
import java.time.DateTimeException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One version of a massmap table. */
public final class TableRows implements RowSource {
  private static final int BATCH_SIZE = 256;

  private final String name;
  private final Manifest manifest;
  private final PartOpener opener;
  private final Schema schema;
  private final List<Field> partitionBy;
  private final List<Field> keyColumns;
  private final Map<String, Integer> partitions = new HashMap<>();

  /** A lookup has buffers and knows its files, so one that has ended well is used again. */
  private final Queue<Finder> idle = new ConcurrentLinkedQueue<>();

  TableRows(String name, Manifest manifest, PartOpener opener) {
    this.name = name;
    this.manifest = manifest;
    this.opener = opener;
    this.schema = manifest.definition().columns(name);
    this.partitionBy = schema.select(manifest.definition().partitionBy());
    this.keyColumns =
        Stream.concat(
                partitionBy.stream().filter(column -> !schema.isKey(column)), schema.key().stream())
            .toList();
    manifest.partitions().forEach(partition -> partitions.put(partition, partitions.size()));
  }

  public Manifest manifest() {
    return manifest;
  }

  @Override
  public long version() {
    return manifest.version();
  }

  @Override
  public List<Field> columns() {
    return schema.columns();
  }

  @Override
  public List<Field> keyColumns() {
    return keyColumns;
  }

  @Override
  public List<PartFile> files() {
    return manifest.files();
  }

  @Override
  public void scan(Consumer<Map<String, @Nullable Object>> all) {
    RowBatch rows = new RowBatch(schema, schema.columns(), BATCH_SIZE);
    for (int i = 0; i < files().size(); i++) {
      if (!files().get(i).deletes()) {
        RowStream scan =
            LiveRows.ofOldest(manifest.runsFrom(i), 0, files().get(i).positions(), opener, rows);
        while (scan.next()) {
          for (int row = 0; row < rows.size(); row++) {
            all.accept(values(rows, row));
          }
        }
      }
    }
  }

  @Override
  public void lookUp(
      List<? extends List<?>> keys, ObjIntConsumer<Map<String, @Nullable Object>> found) {
    Finder finder = Objects.requireNonNullElseGet(idle.poll(), Finder::new);
    for (int from = 0; from < keys.size(); from += BATCH_SIZE) {
      finder.lookUp(keys, from, Math.min(from + BATCH_SIZE, keys.size()), found);
    }
    idle.add(finder);
  }

  /** What one thread needs for its lookups. */
  private final class Finder {
    private final RowBatch rows = new RowBatch(schema, schema.columns(), BATCH_SIZE);
    private final TableLookup lookup = TableLookup.of(manifest, opener::forLookups, rows, name);
    private final EncodedKeys encoded = new EncodedKeys();
    private final PartitionedKeys batch =
        new PartitionedKeys(encoded, manifest.definition().parts());

    /** Where each key of the batch is among those that were given. */
    private final int[] positions = new int[BATCH_SIZE];

    void lookUp(
        List<? extends List<?>> keys,
        int from,
        int to,
        ObjIntConsumer<Map<String, @Nullable Object>> found) {
      List<Field> key = schema.key();
      encoded.clear();
      for (int position = from; position < to; position++) {
        List<?> given = keys.get(position);
        Integer partition = partitionBy.isEmpty() ? Integer.valueOf(0) : partitionOf(given);
        if (partition != null
            && Keys.add(
                key,
                key.size() > 1,
                given.subList(given.size() - key.size(), given.size()),
                encoded)) {
          batch.placeLast(partition);
          positions[encoded.size() - 1] = position;
        }
      }
      for (lookup.start(batch); lookup.next(); ) {
        for (int row = 0; row < rows.size(); row++) {
          found.accept(values(rows, row), positions[rows.keyNumbers[row]]);
        }
      }
    }
  }

  private Map<String, @Nullable Object> values(RowBatch rows, int row) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    try {
      for (Field column : schema.columns()) {
        values.put(
            column.name(), column.type().get(rows.column(values.size()), row, schema.fieldNames()));
      }
    } catch (MessagePackException | DateTimeException e) {
      throw EntryDecoder.misfit(name, e);
    }
    return values;
  }

  private @Nullable Integer partitionOf(List<?> given) {
    MessagePackWriter out = new MessagePackWriter();
    out.writeArrayHeader(partitionBy.size());
    for (Field column : partitionBy) {
      Object value = given.get(keyColumns.indexOf(column));
      if (value == null) {
        out.writeNil();
      } else if (!Keys.write(column, value, out)) {
        return null;
      }
    }
    return partitions.get(HexFormat.of().formatHex(out.buffer(), 0, out.size()));
  }
}
