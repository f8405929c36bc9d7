package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.ToTableCall;
import io.massmap.spark.internal.write.SqlWrite;
import io.massmap.spark.internal.write.WriteIntent;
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
  private final Owner owner;
  private boolean isWritten;

  /** What differs between a table at a path and a named one. */
  public interface Owner {
    /** Is asked before anything is written, and may refuse. */
    WriteIntent intent();

    /** Ends the statement. If it had no query, then nothing has been written. */
    void commit(boolean isWritten, Runnable writeNoRows);
  }

  private record AtPath(WriteIntent intent) implements Owner {
    @Override
    public void commit(boolean isWritten, Runnable writeNoRows) {
      if (!isWritten) {
        writeNoRows.run();
      }
    }
  }

  public NewTable(
      String path,
      StructType schema,
      List<Transform> partitioning,
      Map<String, String> properties,
      Owner owner) {
    this.options =
        Options.merge(
            Options.merge(
                new TableProperties(properties).forCreating(), Partitioning.asOption(partitioning)),
            Map.of(Options.PATH, path));
    this.schema = CharVarcharUtils.replaceCharVarcharWithStringInSchema(schema);
    this.partitioning = partitioning;
    this.owner = owner;
  }

  /** {@code given} has the properties of the statement. */
  public static NewTable atPath(
      String path,
      StructType schema,
      Transform[] partitioning,
      Map<String, String> given,
      WriteIntent.Kind kind) {
    String provider = given.getOrDefault(TableCatalog.PROP_PROVIDER, Format.MASSMAP.shortName());
    if (!provider.equalsIgnoreCase(Format.MASSMAP.shortName())
        || given.containsKey(TableCatalog.PROP_LOCATION)) {
      throw new InvalidInputException(
          "Cannot create massmap.`" + path + "`",
          "this name is the path of a massmap table; leave out LOCATION, and write USING massmap or no USING");
    }
    TableProperties properties = new TableProperties(withStreamOptions(given));
    if (properties.forCreating().keySet().stream()
        .anyMatch(Options.PARTITION_OVERWRITE_MODE::equalsIgnoreCase)) {
      throw new InvalidInputException(
          "option '" + Options.PARTITION_OVERWRITE_MODE + "'",
          "a table at a path does not store it; give it to each overwrite, or set spark.sql.sources.partitionOverwriteMode");
    }
    return new NewTable(
        path,
        schema,
        List.of(partitioning),
        properties.all(),
        new AtPath(WriteIntent.of(kind).noting(notes -> notes.withProperties(properties.own()))));
  }

  /** Adds the options of a stream whose {@code toTable} is creating the table. */
  public static Map<String, String> withStreamOptions(Map<String, String> properties) {
    Map<String, String> ofStream = new HashMap<>(ToTableCall.options());
    ofStream
        .keySet()
        .removeIf(name -> Options.OF_TABLES.stream().noneMatch(name::equalsIgnoreCase));
    return Options.merge(ofStream, properties);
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
    WriteRequest request = request(info.options());
    return new SqlWrite(request, info.schema(), request.intent().kind());
  }

  @Override
  public void commitStagedChanges() {
    owner.commit(isWritten, () -> request(Map.of()).writeNoRows());
  }

  /** A write that fails has removed its own files. */
  @Override
  public void abortStagedChanges() {}

  private WriteRequest request(Map<String, String> ofWrite) {
    // A named table keeps its mode for later overwrites.
    Map<String, String> ofTable = Options.merge(options, STATIC);
    ofTable.remove(Options.PARTITION_OVERWRITE_MODE);
    return new WriteRequest(
        SparkSession.active(),
        Options.merge(Options.merge(STATIC, ofWrite), ofTable),
        owner.intent(),
        schema,
        written -> isWritten = true);
  }
}
