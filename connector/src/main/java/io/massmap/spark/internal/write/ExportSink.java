package io.massmap.spark.internal.write;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * Runs a write that is ready. Not for users: it is public because Spark creates it by name.
 *
 * <p>Only the V1 route has all four save modes, and shows a write its input before that is planned.
 * Only the V2 route shuffles for it, and commits or aborts it. So each write comes by the first,
 * and is passed on to the second as an append to this source.
 */
public final class ExportSink implements TableProvider {
  private static final String TICKET = "ticket";
  private static final Map<String, Write> RUNNING = new ConcurrentHashMap<>();

  static void run(Dataset<Row> data, Write write) {
    String ticket = UUID.randomUUID().toString();
    RUNNING.put(ticket, write);
    try {
      data.write()
          .format(ExportSink.class.getName())
          .option(TICKET, ticket)
          .mode(SaveMode.Append)
          .save();
    } finally {
      RUNNING.remove(ticket);
    }
  }

  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    throw new UnsupportedOperationException("Read a table with format(\"massmap\")");
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return new Target(schema, Objects.requireNonNull(RUNNING.get(options.get(TICKET))));
  }

  @SuppressWarnings("deprecation") // Spark 3.5 still requires schema().
  private record Target(StructType schema, Write build) implements SupportsWrite, WriteBuilder {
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
}
