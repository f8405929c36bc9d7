package io.massmap.spark.internal.read;

import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.read.LocalScan;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A few rows that the driver has, in Spark's internal form. */
public record RowsScan(
    StructType readSchema, List<List<@Nullable Object>> values, String description)
    implements LocalScan {
  @Override
  public InternalRow[] rows() {
    return values.stream()
        .map(row -> new GenericInternalRow(row.toArray()))
        .toArray(InternalRow[]::new);
  }
}
