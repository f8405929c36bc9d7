package io.massmap.format.internal.rows;

import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.IntegerKeys;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyBuffer;
import io.massmap.format.internal.key.NoKeys;
import io.massmap.format.internal.key.PartitionedKeys;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.table.TableDefinition;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers a batch of a table's keys as a caller gives them. For one thread. */
final class KeyCollector {
  private final List<Field> given;
  private final List<Field> key;
  private final List<Field> partitionBy;
  private final Map<String, Integer> partitions;
  private final KeyBuffer keys;
  private final PartitionedKeys partitioned;

  /** Where the key's values start among those that are given. */
  private final int first;

  /** {@code partitions} has the number of each partition. */
  KeyCollector(TableDefinition table, Schema schema, Map<String, Integer> partitions) {
    this.given = columnsOf(table, schema);
    this.key = schema.hashed();
    this.partitionBy = schema.select(table.partitionBy());
    this.partitions = partitions;
    this.keys = KeyBuffer.of(table.keyType());
    this.partitioned = new PartitionedKeys(keys, table.parts());
    this.first = given.size() - schema.key().size();
  }

  /** See {@link RowSource#keyColumns}. */
  static List<Field> columnsOf(TableDefinition table, Schema schema) {
    return Stream.concat(
            schema.select(table.partitionBy()).stream().filter(column -> !schema.isKey(column)),
            schema.key().stream())
        .toList();
  }

  KeyBatch batch() {
    return partitionBy.isEmpty() ? keys : partitioned;
  }

  int size() {
    return keys.size();
  }

  void clear() {
    keys.clear();
  }

  /** Adds a key to the batch, unless no row can have it. */
  boolean add(@Nullable Object asGiven) {
    if (given.size() == 1
        && partitionBy.isEmpty()
        && keys instanceof IntegerKeys integers
        && !(asGiven instanceof List)) {
      return Keys.add(key.get(0), asGiven, integers);
    }
    List<?> values = Keys.valuesOf(given, asGiven);
    Integer partition = partitionBy.isEmpty() ? Integer.valueOf(0) : partitionOf(values);
    if (partition == null || !addFields(values.subList(first, first + key.size()))) {
      return false;
    }
    partitioned.placeLast(partition);
    return true;
  }

  private boolean addFields(List<?> fields) {
    if (keys instanceof NoKeys none) {
      none.extend(1);
      return true;
    }
    return keys instanceof IntegerKeys integers
        ? Keys.add(key.get(0), fields.get(0), integers)
        : Keys.add(key, key.size() > 1, fields, (EncodedKeys) keys);
  }

  private @Nullable Integer partitionOf(List<?> values) {
    MessagePackWriter out = new MessagePackWriter();
    out.writeArrayHeader(partitionBy.size());
    for (Field column : partitionBy) {
      Object value = values.get(given.indexOf(column));
      if (value == null) {
        out.writeNil();
      } else if (!Keys.write(column, value, out)) {
        return null;
      }
    }
    return partitions.get(HexFormat.of().formatHex(out.buffer(), 0, out.size()));
  }
}
