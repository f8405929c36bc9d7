package io.massmap.spark.read;

import java.util.Collections;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.read.LocalScan;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Answers {@code count(*)} from a manifest or a header, in as many columns as ask for it. */
record CountScan(Source source, int columns) implements LocalScan {
  @Override
  public StructType readSchema() {
    StructType schema = new StructType();
    for (int i = 0; i < columns; i++) {
      schema = schema.add("count" + i, DataTypes.LongType, false);
    }
    return schema;
  }

  @Override
  public InternalRow[] rows() {
    Object[] counts = Collections.nCopies(columns, source.rows()).toArray();
    return new InternalRow[] {new GenericInternalRow(counts)};
  }

  @Override
  public String description() {
    return "count of " + source;
  }
}
