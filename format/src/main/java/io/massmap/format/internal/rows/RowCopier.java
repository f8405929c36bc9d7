package io.massmap.format.internal.rows;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.entry.EntryDecoder;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.FieldType;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import java.time.DateTimeException;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Copies rows out of batches, as unmodifiable maps by their columns' names. A copy is one array,
 * and a value becomes a Java object only when it is asked for. Safe to share between threads.
 */
final class RowCopier {
  /** For each column: its number, or where its bytes are; and then whether it is null. */
  private static final int CELL_SIZE = Long.BYTES + 1;

  private final Schema schema;
  private final String table;
  private final FieldType[] types;
  private final Map<String, Integer> positions = new HashMap<>();

  /** {@code table} is the table's name in errors. */
  RowCopier(Schema schema, String table) {
    this.schema = schema;
    this.table = table;
    this.types = schema.columns().stream().map(Field::type).toArray(FieldType[]::new);
    for (int i = 0; i < types.length; i++) {
      positions.put(schema.columns().get(i).name(), i);
    }
  }

  /** The batch must have all the columns, in order. */
  Map<String, @Nullable Object> copy(RowBatch rows, int row) {
    int end = CELL_SIZE * types.length;
    int size = end;
    for (int i = 0; i < types.length; i++) {
      ColumnValues column = rows.column(i);
      size += column.lengths.length == 0 || column.nulls[row] ? 0 : column.lengths[row];
    }
    byte[] copy = new byte[size];
    for (int i = 0; i < types.length; i++) {
      ColumnValues column = rows.column(i);
      if (column.nulls[row]) {
        copy[CELL_SIZE * i + Long.BYTES] = 1;
      } else if (column.lengths.length == 0) {
        Words.putLong(copy, CELL_SIZE * i, column.numbers[row]);
      } else {
        int length = column.lengths[row];
        Words.putLong(copy, CELL_SIZE * i, (long) end << Integer.SIZE | length);
        System.arraycopy(column.data, column.starts[row], copy, end, length);
        end += length;
      }
    }
    return new Copy(copy);
  }

  private final class Copy extends AbstractMap<String, @Nullable Object> {
    private final byte[] bytes;

    Copy(byte[] bytes) {
      this.bytes = bytes;
    }

    @Override
    public boolean containsKey(@Nullable Object name) {
      return positions.containsKey(name);
    }

    @Override
    public @Nullable Object get(@Nullable Object name) {
      Integer position = positions.get(name);
      return position == null ? null : value(position);
    }

    @Override
    public int size() {
      return types.length;
    }

    @Override
    public Set<Map.Entry<String, @Nullable Object>> entrySet() {
      Map<String, @Nullable Object> all = new LinkedHashMap<>();
      for (int i = 0; i < types.length; i++) {
        all.put(schema.columns().get(i).name(), value(i));
      }
      return Collections.unmodifiableMap(all).entrySet();
    }

    private @Nullable Object value(int position) {
      if (bytes[CELL_SIZE * position + Long.BYTES] != 0) {
        return null;
      }
      long cell = Words.getLong(bytes, CELL_SIZE * position);
      FieldType type = types[position];
      try {
        return type.valueType().isNumber()
            ? type.ofNumber(cell)
            : type.ofBytes(bytes, (int) (cell >>> Integer.SIZE), (int) cell, schema.fieldNames());
      } catch (MessagePackException | DateTimeException e) {
        throw EntryDecoder.misfit(table, e);
      }
    }
  }
}
