package io.massmap.spark.internal.codec;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.spark.internal.shim.StringViews;
import java.util.Arrays;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A column of strings or binaries. A string is a view of the batch's bytes, and no copy. */
final class BytesColumn extends FlatColumn {
  private final ColumnValues values;
  private final int[] starts;
  private final int[] lengths;
  private final StringViews views;

  BytesColumn(ColumnValues values, DataType type) {
    super(values, type);
    this.values = values;
    this.starts = values.starts;
    this.lengths = values.lengths;
    this.views = new StringViews(starts.length);
  }

  @Override
  public @Nullable UTF8String getUTF8String(int row) {
    return isNullAt(row) ? null : views.get(row, values.data, starts[row], lengths[row]);
  }

  @Override
  public byte @Nullable [] getBinary(int row) {
    return isNullAt(row)
        ? null
        : Arrays.copyOfRange(values.data, starts[row], starts[row] + lengths[row]);
  }
}
