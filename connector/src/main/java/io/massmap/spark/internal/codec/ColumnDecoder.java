package io.massmap.spark.internal.codec;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.entry.EncodedColumn;
import io.massmap.format.internal.schema.FieldType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;

/**
 * Decodes one column of MessagePack values of a storable type, with structs as arrays. For one
 * thread.
 */
public final class ColumnDecoder {
  private final ColumnValues values;
  private final ColumnView view;

  public ColumnDecoder(DataType type, int capacity) {
    this.values = new ColumnValues(FieldType.fromJson(type.json()).valueType(), capacity);
    this.view = ColumnView.of(values, type, false);
  }

  /** The same vector always, valid until the next batch or until the bytes change. */
  public ColumnVector vector() {
    return view.vector();
  }

  /** Reads the value at each position, and moves the position past it. */
  public void decode(byte[] data, int[] positions, int rows) {
    EncodedColumn.read(data, positions, rows, values);
    view.refresh(rows);
  }
}
