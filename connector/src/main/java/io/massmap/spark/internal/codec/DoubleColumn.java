package io.massmap.spark.internal.codec;

import io.massmap.format.internal.bytes.Words;
import org.apache.spark.sql.types.DataType;

/** A column of doubles. */
final class DoubleColumn extends FlatColumn {
  private static final byte MARKER = (byte) 0xcb;

  private final double[] values;

  DoubleColumn(DataType type, int capacity) {
    super(type, capacity);
    this.values = new double[capacity];
  }

  @Override
  void decodeValues(byte[] data, int[] positions, int rows) {
    for (int row = 0; row < rows; row++) {
      int at = positions[row];
      if (data[at] == MARKER) {
        values[row] = Double.longBitsToDouble(Long.reverseBytes(Words.getLong(data, at + 1)));
        positions[row] = at + 1 + Double.BYTES;
      } else {
        decodeNull(data, positions, row);
      }
    }
  }

  @Override
  public double getDouble(int row) {
    return values[row];
  }
}
