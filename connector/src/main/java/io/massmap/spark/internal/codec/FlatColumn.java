package io.massmap.spark.internal.codec;

import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import java.util.Arrays;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;

/**
 * A top-level column of a common type, which is its own vector. Spark's writable vectors serve all
 * the other types, at the price of a few calls for each value, and a copy of each string.
 */
abstract class FlatColumn extends TypedVector implements ColumnDecoder {
  private final boolean[] isNull;
  private int nulls;

  FlatColumn(DataType type, int capacity) {
    super(type);
    this.isNull = new boolean[capacity];
  }

  /** Does the work of {@link #decode}. Each type has its own loop, so that each compiles alone. */
  abstract void decodeValues(byte[] data, int[] positions, int rows);

  /** Takes the value at a row's position as a null, which it must be, and steps over it. */
  final void decodeNull(byte[] data, int[] positions, int row) {
    if (data[positions[row]] != MessagePackReader.NIL) {
      throw new MessagePackException("expected a value of type " + type.sql());
    }
    isNull[row] = true;
    nulls++;
    positions[row]++;
  }

  @Override
  public final ColumnVector vector() {
    return this;
  }

  @Override
  public final void decode(MessagePackReader in, int[] positions, int rows) {
    if (nulls > 0) {
      Arrays.fill(isNull, false);
      nulls = 0;
    }
    decodeValues(in.data(), positions, rows);
  }

  @Override
  public final boolean hasNull() {
    return nulls > 0;
  }

  @Override
  public final int numNulls() {
    return nulls;
  }

  @Override
  public final boolean isNullAt(int row) {
    return isNull[row];
  }
}
