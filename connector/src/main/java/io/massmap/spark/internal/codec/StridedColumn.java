package io.massmap.spark.internal.codec;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.vector.ElementType;
import java.util.Arrays;
import org.apache.spark.sql.types.DataType;

/** Little-endian numbers, or bytes of one length, that stay where they lie in an array. */
public final class StridedColumn extends TypedVector {
  private final byte[] data;
  private final int start;
  private final int stride;
  private final int width;

  /**
   * Creates a view of values that are {@code stride} bytes apart.
   *
   * @param width the bytes of a value. A smallint of one is unsigned, and a float of two is a half.
   */
  public StridedColumn(DataType type, byte[] data, int start, int stride, int width) {
    super(type);
    this.data = data;
    this.start = start;
    this.stride = stride;
    this.width = width;
  }

  @Override
  public byte getByte(int row) {
    return data[at(row)];
  }

  @Override
  public short getShort(int row) {
    return width == 1 ? (short) (data[at(row)] & 0xff) : Words.getShort(data, at(row));
  }

  @Override
  public int getInt(int row) {
    return Words.getInt(data, at(row));
  }

  @Override
  public long getLong(int row) {
    return Words.getLong(data, at(row));
  }

  @Override
  public float getFloat(int row) {
    return width == Float.BYTES
        ? Float.intBitsToFloat(getInt(row))
        : ElementType.halfToFloat(getShort(row));
  }

  @Override
  public double getDouble(int row) {
    return Double.longBitsToDouble(getLong(row));
  }

  @Override
  public byte[] getBinary(int row) {
    return Arrays.copyOfRange(data, at(row), at(row) + width);
  }

  private int at(int row) {
    return start + row * stride;
  }
}
