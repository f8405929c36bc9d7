package io.massmap.spark.internal.codec;

import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.IntegerKeys;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyBuffer;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.key.NoKeys;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import java.util.List;
import java.util.OptionalInt;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.vectorized.WritableColumnVector;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Probe keys as this connector stores them, with a loop for each of the commonest columns. */
final class TableKeys implements ProbeKeys {
  private final KeyBuffer keys;
  private final KeyEncoder encoder;
  private final int ordinal;

  /** Null unless the key has one column. */
  private final StoredType.@Nullable Kind kind;

  TableKeys(KeyType type, List<DataType> probeTypes, int[] ordinals) {
    this.keys = KeyBuffer.of(type);
    this.encoder = new KeyEncoder(probeTypes, ordinals, ordinals.length);
    this.ordinal = ordinals.length == 0 ? 0 : ordinals[0];
    this.kind = ordinals.length == 1 ? StoredType.of(probeTypes.get(0)).kind() : null;
  }

  @Override
  public void clear() {
    keys.clear();
  }

  @Override
  public KeyBatch batch() {
    return keys;
  }

  @Override
  public boolean add(InternalRow row) {
    return encoder.add(row, keys);
  }

  @Override
  public OptionalInt addColumn(ColumnarBatch rows, int[] rowIds, int count, int[] places) {
    if (keys instanceof NoKeys none) {
      none.extend(count);
      for (int place = 0; place < count; place++) {
        places[place] = place;
      }
      return OptionalInt.of(count);
    }
    ColumnVector column = rows.column(ordinal);
    if (keys instanceof IntegerKeys integers
        && (kind == StoredType.Kind.LONG || kind == StoredType.Kind.INT)) {
      return OptionalInt.of(addIntegers(column, rowIds, count, places, integers));
    }
    if (kind == StoredType.Kind.STRING
        && column instanceof WritableColumnVector writable
        && !writable.hasDictionary()) {
      return OptionalInt.of(addStrings(writable, rowIds, count, places, (EncodedKeys) keys));
    }
    return OptionalInt.empty();
  }

  private int addIntegers(
      ColumnVector column, int[] rowIds, int count, int[] places, IntegerKeys integers) {
    boolean isLong = kind == StoredType.Kind.LONG;
    long[] values = integers.reserve(count);
    int first = integers.size();
    int added = 0;
    for (int place = 0; place < count; place++) {
      int row = rowIds[place];
      if (!column.isNullAt(row)) {
        values[first + added] = isLong ? column.getLong(row) : column.getInt(row);
        places[added++] = place;
      }
    }
    integers.extend(added);
    return added;
  }

  /** Reads the bytes in place, since even a short-lived {@code UTF8String} is costly. */
  private static int addStrings(
      WritableColumnVector column, int[] rowIds, int count, int[] places, EncodedKeys keys) {
    MessagePackWriter out = keys.writer();
    int added = 0;
    for (int place = 0; place < count; place++) {
      int row = rowIds[place];
      if (!column.isNullAt(row)) {
        int length = column.getArrayLength(row);
        out.writeStringHeader(length);
        int at = out.reserve(length);
        column
            .arrayData()
            .getByteBuffer(column.getArrayOffset(row), length)
            .get(out.buffer(), at, length);
        keys.endKey();
        places[added++] = place;
      }
    }
    return added;
  }
}
