package io.massmap.spark.internal.codec;

import io.massmap.format.internal.column.ColumnValues;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;

/**
 * A vector that reads a column's values where they are. Spark's writable vectors serve the nested
 * types, at the price of a few calls for each value, and a copy of each string.
 */
abstract class FlatColumn extends TypedVector implements ColumnView {
  private final ColumnValues values;
  private final boolean[] nulls;
  private int rows;

  FlatColumn(ColumnValues values, DataType type) {
    super(type);
    this.values = values;
    this.nulls = values.nulls;
  }

  @Override
  public final ColumnVector vector() {
    return this;
  }

  @Override
  public final void refresh(int size) {
    rows = size;
  }

  @Override
  public final boolean hasNull() {
    return numNulls() > 0;
  }

  @Override
  public final int numNulls() {
    int count = 0;
    for (int row = 0; values.mayHaveNulls && row < rows; row++) {
      count += nulls[row] ? 1 : 0;
    }
    return count;
  }

  @Override
  public final boolean isNullAt(int row) {
    return nulls[row];
  }
}
