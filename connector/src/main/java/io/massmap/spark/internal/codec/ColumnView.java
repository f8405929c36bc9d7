package io.massmap.spark.internal.codec;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.column.ValueType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;

/** A column of a batch as one of Spark's vectors. For one thread. */
interface ColumnView {
  static ColumnView of(ColumnValues values, DataType type, boolean fieldNames) {
    StoredType stored = StoredType.of(type);
    if (values.type == ValueType.ENCODED) {
      return new NestedColumn(values, stored, fieldNames);
    }
    return values.type.isNumber()
        ? new NumberColumn(values, stored.vectorType())
        : new BytesColumn(values, stored.vectorType());
  }

  /** The same vector always, valid for as long as the values are. */
  ColumnVector vector();

  /**
   * Brings the vector up to date with new values.
   *
   * @throws MessagePackException if a value is not of the column's type
   */
  void refresh(int rows);
}
