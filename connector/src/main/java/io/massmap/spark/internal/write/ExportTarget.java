package io.massmap.spark.internal.write;

import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructType;

/** The table of the append that runs a write. It takes the rows as they are. */
@SuppressWarnings("deprecation") // Spark 3.5 still requires schema().
public record ExportTarget(StructType schema, Write build) implements SupportsWrite, WriteBuilder {
  @Override
  public String name() {
    return build.description();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_WRITE, TableCapability.ACCEPT_ANY_SCHEMA);
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    return this;
  }
}
