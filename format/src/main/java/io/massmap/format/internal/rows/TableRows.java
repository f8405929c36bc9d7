package io.massmap.format.internal.rows;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.PartitionedKeys;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.rowwise.BatchLookup;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.FieldType;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.TableDefinition;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One version of a massmap table. */
public final class TableRows extends EntryRows {
  private final Manifest manifest;
  private final PartOpener opener;
  private final List<Field> columns;
  private final List<Field> key;
  private final List<Field> values;
  private final List<Field> partitionBy;
  private final List<Field> keyColumns;
  private final Map<String, Integer> partitions = new HashMap<>();

  TableRows(String name, Manifest manifest, PartOpener opener) {
    super(name);
    TableDefinition table = manifest.definition();
    this.manifest = manifest;
    this.opener = opener;
    try {
      this.columns = FieldType.columnsOf(table.schema());
      this.key = table.key().stream().map(this::keyColumn).toList();
      this.partitionBy = table.partitionBy().stream().map(this::keyColumn).toList();
    } catch (IOException | IllegalArgumentException e) {
      throw new DamagedFileException(name, "its schema cannot be read (" + e.getMessage() + ")", e);
    }
    this.values = columns.stream().filter(column -> !key.contains(column)).toList();
    this.keyColumns =
        Stream.concat(partitionBy.stream().filter(values::contains), key.stream()).toList();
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
    return columns;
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
  public void scan(Consumer<Map<String, @Nullable Object>> rows) {
    for (int i = 0; i < files().size(); i++) {
      if (!files().get(i).deletes()) {
        scan(manifest.runsFrom(i).scanOldest(0, files().get(i).buckets(), opener), rows);
      }
    }
  }

  @Override
  BatchLookup newLookup() {
    return manifest.newLookup(opener::forLookups);
  }

  @Override
  Encoded encode(List<? extends List<?>> keys) {
    EncodedKeys encoded = new EncodedKeys();
    PartitionedKeys batch = new PartitionedKeys(encoded, manifest.definition().parts());
    List<Integer> positions = new ArrayList<>();
    for (int position = 0; position < keys.size(); position++) {
      List<?> given = keys.get(position);
      Integer partition = partitionBy.isEmpty() ? Integer.valueOf(0) : partitionOf(given);
      if (partition != null
          && add(
              key,
              key.size() > 1,
              given.subList(given.size() - key.size(), given.size()),
              encoded)) {
        batch.placeLast(partition);
        positions.add(position);
      }
    }
    return new Encoded(batch, positions);
  }

  @Override
  Map<String, @Nullable Object> read(MessagePackReader in) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    columns.forEach(column -> row.put(column.name(), null));
    readInto(row, key, in, false);
    readInto(row, values, in, manifest.definition().fieldNames());
    return row;
  }

  private static void readInto(
      Map<String, @Nullable Object> row,
      List<Field> fields,
      MessagePackReader in,
      boolean fieldNames) {
    if (fields.size() == 1) {
      row.put(fields.get(0).name(), fields.get(0).type().read(in, fieldNames));
    } else if (fields.size() > 1) {
      row.putAll(FieldType.readFields(fields, in, fieldNames));
    }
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

  private Field keyColumn(String name) {
    return columns.stream()
        .filter(column -> column.name().equals(name) && column.type().stored() != null)
        .findAny()
        .orElseThrow(
            () -> new IllegalArgumentException("'" + name + "' is no column that can be a key"));
  }
}
