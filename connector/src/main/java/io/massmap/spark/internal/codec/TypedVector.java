package io.massmap.spark.internal.codec;

import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarMap;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A read-only column that refuses every getter, but those that a subclass has for its type. */
public abstract class TypedVector extends ColumnVector {
  protected TypedVector(DataType type) {
    super(type);
  }

  @Override
  public boolean hasNull() {
    return false;
  }

  @Override
  public int numNulls() {
    return 0;
  }

  @Override
  public boolean isNullAt(int row) {
    return false;
  }

  @Override
  public final void close() {}

  @Override
  public boolean getBoolean(int row) {
    throw notThatType();
  }

  @Override
  public byte getByte(int row) {
    throw notThatType();
  }

  @Override
  public short getShort(int row) {
    throw notThatType();
  }

  @Override
  public int getInt(int row) {
    throw notThatType();
  }

  @Override
  public long getLong(int row) {
    throw notThatType();
  }

  @Override
  public float getFloat(int row) {
    throw notThatType();
  }

  @Override
  public double getDouble(int row) {
    throw notThatType();
  }

  @Override
  public @Nullable Decimal getDecimal(int row, int precision, int scale) {
    throw notThatType();
  }

  @Override
  public @Nullable UTF8String getUTF8String(int row) {
    throw notThatType();
  }

  @Override
  public byte @Nullable [] getBinary(int row) {
    throw notThatType();
  }

  @Override
  public ColumnarArray getArray(int row) {
    throw notThatType();
  }

  @Override
  public ColumnarMap getMap(int row) {
    throw notThatType();
  }

  @Override
  public ColumnVector getChild(int ordinal) {
    throw notThatType();
  }

  private UnsupportedOperationException notThatType() {
    return new UnsupportedOperationException("This column has type " + type.sql());
  }
}
