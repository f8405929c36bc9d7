package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.write.Intent;
import io.massmap.spark.internal.write.SqlWrite;
import io.massmap.spark.internal.write.WriteRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.catalog.StagedTable;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructType;

/** A table that {@code CREATE} or {@code REPLACE} is making, with its rows, in one commit. */
public final class NewTable implements StagedTable, SupportsWrite {
  /** {@code REPLACE TABLE} replaces every partition, whatever the session's setting is. */
  private static final Map<String, String> STATIC =
      Map.of(Options.PARTITION_OVERWRITE_MODE, "static");

  private final Map<String, String> options;
  private final StructType schema;
  private final List<Transform> partitioning;
  private final Intent.Kind kind;
  private boolean isWritten;

  /** Takes the properties of the statement, in which an option may occur with a prefix as well. */
  public NewTable(
      String path,
      StructType schema,
      Transform[] partitioning,
      Map<String, String> properties,
      Intent.Kind kind) {
    String provider =
        properties.getOrDefault(TableCatalog.PROP_PROVIDER, Format.MASSMAP.shortName());
    if (!provider.equalsIgnoreCase(Format.MASSMAP.shortName())
        || properties.containsKey(TableCatalog.PROP_LOCATION)) {
      throw new InvalidInputException(
          "Cannot create massmap.`" + path + "`",
          "such a table is a massmap table at that path; leave out LOCATION, and USING or make it USING massmap");
    }
    CreateTableCheck.refuseToTable("massmap.`" + path + "`");
    Map<String, String> given = new HashMap<>();
    properties.forEach(
        (name, value) ->
            given.put(
                name.startsWith(TableCatalog.OPTION_PREFIX)
                    ? name.substring(TableCatalog.OPTION_PREFIX.length())
                    : name,
                value));
    if (given.keySet().stream().anyMatch(Options.PARTITION_OVERWRITE_MODE::equalsIgnoreCase)) {
      throw new InvalidInputException(
          "option '" + Options.PARTITION_OVERWRITE_MODE + "'",
          "a table at a path does not store it; give it to each overwrite, or set spark.sql.sources.partitionOverwriteMode");
    }
    given.putAll(Partitioning.asOption(List.of(partitioning)));
    this.options = Options.merge(given, Map.of(Options.PATH, path));
    this.schema = CharVarcharUtils.replaceCharVarcharWithStringInSchema(schema);
    this.partitioning = List.of(partitioning);
    this.kind = kind;
  }

  @Override
  public String name() {
    return Format.MASSMAP.shortName() + " " + options.get(Options.PATH);
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 still requires it.
  public StructType schema() {
    return schema;
  }

  @Override
  public Transform[] partitioning() {
    return partitioning.toArray(new Transform[0]);
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.V1_BATCH_WRITE, TableCapability.TRUNCATE);
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    return new SqlWrite(request(info.options()), info.schema(), kind);
  }

  @Override
  public void commitStagedChanges() {
    if (!isWritten) {
      request(Map.of()).writeNoRows();
    }
  }

  /** A write that fails has removed its own files. */
  @Override
  public void abortStagedChanges() {}

  private WriteRequest request(Map<String, String> ofWrite) {
    return new WriteRequest(
        SparkSession.active(),
        Options.merge(Options.merge(STATIC, ofWrite), options),
        Intent.of(kind),
        schema,
        written -> isWritten = true);
  }
}
