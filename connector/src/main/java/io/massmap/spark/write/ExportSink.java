package io.massmap.spark.write;

import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.SupportsTruncate;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * The V2 write behind every save mode. Not for users: it is public because Spark creates it by
 * name.
 *
 * <p>Spark offers a V2 source only {@code append} and {@code overwrite}. So the source that users
 * name takes all four modes by the V1 route, and {@link #save} passes each on to this one as an
 * append, with the real mode in an option.
 */
public final class ExportSink implements TableProvider {
  private static final String MODE = "massmap.saveMode";
  private static final String INPUT_BYTES = "massmap.inputBytes";

  public static void save(Dataset<Row> data, SaveMode mode, Map<String, String> options) {
    CaseInsensitiveStringMap values = new CaseInsensitiveStringMap(options);
    // Checking first spares a request that is bad, or is to be ignored, the planning of its input.
    ExportRequest request =
        new ExportRequest(data.sparkSession(), values, data.schema(), mode, OptionalLong.empty());
    if (request.resolve().isEmpty()) {
      return;
    }
    Map<String, String> passed = new HashMap<>(options);
    passed.put(MODE, (mode == SaveMode.Ignore ? SaveMode.ErrorIfExists : mode).name());
    PartCount.estimateInput(data).ifPresent(bytes -> passed.put(INPUT_BYTES, Long.toString(bytes)));
    data.write().format(ExportSink.class.getName()).options(passed).mode(SaveMode.Append).save();
  }

  public static WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    return new Builder(info, SaveMode.valueOf(info.options().getOrDefault(MODE, "Append")));
  }

  /** What a table declares so that Spark sends it any rows as they are. */
  public static Set<TableCapability> capabilities() {
    return Set.of(
        TableCapability.BATCH_WRITE, TableCapability.TRUNCATE, TableCapability.ACCEPT_ANY_SCHEMA);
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
    return new Target(schema);
  }

  @SuppressWarnings("deprecation") // Spark 3.5 still requires schema().
  private record Target(StructType schema) implements SupportsWrite {
    @Override
    public String name() {
      return "massmap export";
    }

    @Override
    public Set<TableCapability> capabilities() {
      return ExportSink.capabilities();
    }

    @Override
    public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
      return ExportSink.newWriteBuilder(info);
    }
  }

  private record Builder(LogicalWriteInfo info, SaveMode mode) implements SupportsTruncate {
    @Override
    public WriteBuilder truncate() {
      return new Builder(info, SaveMode.Overwrite);
    }

    @Override
    public Write build() {
      OptionalLong bytes =
          Stream.ofNullable(info.options().get(INPUT_BYTES)).mapToLong(Long::parseLong).findAny();
      ExportRequest request =
          new ExportRequest(SparkSession.active(), info.options(), info.schema(), mode, bytes);
      Export export = request.resolve().orElseThrow();
      export.log().checkCanCommit();
      return new ExportWrite(export, info.schema());
    }
  }
}
