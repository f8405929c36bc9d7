package io.massmap.spark.codec;

import io.massmap.format.msgpack.MessagePackReader;
import java.util.Arrays;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarMap;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A column of strings that stay where they lie among the entries, with no copy. */
final class StringColumn extends ColumnVector implements ColumnDecoder {
  private static final int NULL = -1;

  private final int[] starts;
  private final int[] lengths;
  private byte[] data = new byte[0];
  private int nulls;

  StringColumn(DataType type, int capacity) {
    super(type);
    this.starts = new int[capacity];
    this.lengths = new int[capacity];
  }

  @Override
  public ColumnVector vector() {
    return this;
  }

  @Override
  public void decode(MessagePackReader in, int[] positions, int rows) {
    data = in.data();
    nulls = 0;
    for (int row = 0; row < rows; row++) {
      in.seek(positions[row]);
      if (in.tryReadNil()) {
        lengths[row] = NULL;
        nulls++;
      } else {
        lengths[row] = in.readStringHeader();
        starts[row] = in.readPayload(lengths[row]);
      }
      positions[row] = in.position();
    }
  }

  @Override
  public boolean hasNull() {
    return nulls > 0;
  }

  @Override
  public int numNulls() {
    return nulls;
  }

  @Override
  public boolean isNullAt(int row) {
    return lengths[row] == NULL;
  }

  @Override
  public @Nullable UTF8String getUTF8String(int row) {
    return isNullAt(row) ? null : UTF8String.fromBytes(data, starts[row], lengths[row]);
  }

  @Override
  public byte @Nullable [] getBinary(int row) {
    return isNullAt(row) ? null : Arrays.copyOfRange(data, starts[row], starts[row] + lengths[row]);
  }

  @Override
  public void close() {}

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
  public Decimal getDecimal(int row, int precision, int scale) {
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

  private static UnsupportedOperationException notThatType() {
    return new UnsupportedOperationException("This column holds strings");
  }
}
