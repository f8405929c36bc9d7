package io.massmap.spark.internal.codec;

import io.massmap.format.internal.column.ColumnValues;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.jspecify.annotations.Nullable;

/** A column of any type that is held as a number: booleans, dates, times and most decimals too. */
final class NumberColumn extends FlatColumn {
  private final long[] numbers;

  NumberColumn(ColumnValues values, DataType type) {
    super(values, type);
    this.numbers = values.numbers;
  }

  @Override
  public boolean getBoolean(int row) {
    return numbers[row] != 0;
  }

  @Override
  public byte getByte(int row) {
    return (byte) numbers[row];
  }

  @Override
  public short getShort(int row) {
    return (short) numbers[row];
  }

  @Override
  public int getInt(int row) {
    return (int) numbers[row];
  }

  @Override
  public long getLong(int row) {
    return numbers[row];
  }

  @Override
  public float getFloat(int row) {
    return Float.intBitsToFloat((int) numbers[row]);
  }

  @Override
  public double getDouble(int row) {
    return Double.longBitsToDouble(numbers[row]);
  }

  @Override
  public @Nullable Decimal getDecimal(int row, int precision, int scale) {
    return isNullAt(row) ? null : Decimal.createUnsafe(numbers[row], precision, scale);
  }
}
