package io.massmap.spark.read;

import io.massmap.spark.table.Snapshot;
import java.util.Collections;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.read.LocalScan;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Answers {@code count(*)} from the manifest, in as many columns as ask for it. */
record CountScan(Snapshot snapshot, int columns) implements LocalScan {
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
    Object[] counts = Collections.nCopies(columns, snapshot.manifest().rows()).toArray();
    return new InternalRow[] {new GenericInternalRow(counts)};
  }

  @Override
  public String description() {
    return "count of " + snapshot;
  }
}
