package io.massmap.spark.internal.codec;

import io.massmap.format.internal.msgpack.Integers;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.jspecify.annotations.Nullable;

/** A column of any type that is stored as an integer: dates, times and most decimals too. */
final class IntegerColumn extends FlatColumn {
  private final long[] values;

  IntegerColumn(DataType type, int capacity) {
    super(type, capacity);
    this.values = new long[capacity];
  }

  @Override
  void decodeValues(byte[] data, int[] positions, int rows) {
    for (int row = 0; row < rows; row++) {
      int at = positions[row];
      int size = Integers.sizeAt(data, at);
      if (size == 0) {
        decodeNull(data, positions, row);
      } else {
        values[row] = Integers.valueAt(data, at);
        positions[row] = at + size;
      }
    }
  }

  @Override
  public byte getByte(int row) {
    return (byte) values[row];
  }

  @Override
  public short getShort(int row) {
    return (short) values[row];
  }

  @Override
  public int getInt(int row) {
    return (int) values[row];
  }

  @Override
  public long getLong(int row) {
    return values[row];
  }

  @Override
  public @Nullable Decimal getDecimal(int row, int precision, int scale) {
    return isNullAt(row) ? null : Decimal.createUnsafe(values[row], precision, scale);
  }
}
