package io.massmap.spark.internal.catalog;

import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.RowsScan;
import io.massmap.spark.internal.source.table.Constraints;
import io.massmap.spark.internal.write.SqlWrite;
import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsDeleteV2;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/**
 * A massmap table as the target of one statement. Its columns are the ones that new rows must fit:
 * nullable, unless they were declared NOT NULL.
 */
public final class WriteTarget implements SupportsRead, SupportsWrite, SupportsDeleteV2 {
  /** What any massmap table can do in a statement. */
  static final Set<TableCapability> CAPABILITIES =
      Set.of(
          TableCapability.BATCH_READ,
          TableCapability.V1_BATCH_WRITE,
          TableCapability.TRUNCATE,
          TableCapability.OVERWRITE_BY_FILTER,
          TableCapability.OVERWRITE_DYNAMIC);

  private final SparkSession spark = SparkSession.active();
  private final PathTable table;
  private final Map<String, String> options;
  private final Runnable afterCommit;
  private final @Nullable TableDefinition stored;

  /**
   * The columns that follow those which Spark knows: new ones, or those that a name or a view
   * hides.
   */
  private List<StructField> added = List.of();

  /** {@code ofStatement} has the statement's own options. */
  public WriteTarget(PathTable table, Map<String, String> ofStatement, Runnable afterCommit) {
    this(table, table.destination().table(), ofStatement, afterCommit);
  }

  /** The same for a statement that works from a given version. */
  WriteTarget(
      PathTable table,
      @Nullable HashManifest version,
      Map<String, String> ofStatement,
      Runnable afterCommit) {
    this.table = table;
    this.options =
        Options.merge(
            Options.merge(Partitioning.asOption(List.of(table.partitioning())), table.options()),
            ofStatement);
    this.afterCommit = afterCommit;
    this.stored = version == null ? null : version.definition();
  }

  /** Accepts the columns of the statement's rows, and adds them to its own if it merges schemas. */
  void admit(StructType rows) {
    if ("true".equalsIgnoreCase(option(Options.MERGE_SCHEMA).strip()) && !deletesKeys()) {
      ColumnNames known =
          new ColumnNames(schema(), spark.sessionState().conf().caseSensitiveAnalysis());
      added =
          Arrays.stream(rows.asNullable().fields())
              .filter(column -> known.find(column.name()).isEmpty())
              .toList();
    }
  }

  /** Has the stored columns that a list leaves out too, since an update must write them again. */
  void showHidden() {
    if (stored != null) {
      ColumnNames known = new ColumnNames(schema(), true);
      added =
          Arrays.stream(Constraints.forWriting(RowLayout.of(stored).schema()).fields())
              .filter(column -> known.find(column.name()).isEmpty())
              .toList();
    }
  }

  /** The table's definition, or the one that its first write will give it. */
  TableDefinition definition() {
    return stored == null ? append().definition() : stored;
  }

  public WriteRequest append() {
    return request(options, WriteIntent.Kind.APPEND);
  }

  /** Whether the statement's rows are keys to delete. */
  boolean deletesKeys() {
    return "delete".equalsIgnoreCase(option(Options.OPERATION).strip());
  }

  /** The key and partition columns, in the table's order. */
  List<String> identity() {
    List<String> identity = stored == null ? List.of() : Constraints.identity(stored);
    return Arrays.stream(schema().fieldNames()).filter(identity::contains).toList();
  }

  @Override
  public String name() {
    return table.name();
  }

  /** Once there are files, their columns decide. A catalog adds the order, defaults and nulls. */
  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 still requires it.
  public StructType schema() {
    return withAdded(ownColumns());
  }

  private StructType withAdded(StructType columns) {
    return new StructType(
        Stream.concat(Arrays.stream(columns.fields()), added.stream()).toArray(StructField[]::new));
  }

  private StructType ownColumns() {
    if (stored == null) {
      return table.declaredSchema();
    }
    ColumnNames columns =
        new ColumnNames(
            Constraints.forWriting(
                Constraints.asDeclared(RowLayout.of(stored).schema(), declared())),
            spark.sessionState().conf().caseSensitiveAnalysis());
    return new StructType(
        Arrays.stream(table.schema().fields())
            .map(
                known -> columns.find(known.name()).map(found -> merge(found, known)).orElse(known))
            .toArray(StructField[]::new));
  }

  @Override
  public Transform[] partitioning() {
    return table.partitioning();
  }

  /** Spark is not to convert keys: it would demand every column, and round a key to another. */
  @Override
  public Set<TableCapability> capabilities() {
    Set<TableCapability> capabilities = EnumSet.copyOf(CAPABILITIES);
    capabilities.add(TableCapability.BATCH_WRITE);
    if (deletesKeys()) {
      capabilities.add(TableCapability.ACCEPT_ANY_SCHEMA);
    }
    return capabilities;
  }

  /** Spark plans a scan for {@code DELETE}, and never runs it. */
  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap scanOptions) {
    return () -> new RowsScan(schema(), List.of(), name());
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    Map<String, String> all = Options.merge(options, info.options());
    return new SqlWrite(
        request(all, WriteIntent.Kind.APPEND), info.schema(), WriteIntent.Kind.OVERWRITE);
  }

  @Override
  public void deleteWhere(Predicate[] predicates) {
    if (!table.isUnwritten()) {
      request(options, WriteIntent.Kind.DELETE).deleteWhere(List.of(predicates));
    }
  }

  @Override
  public String toString() {
    return name();
  }

  private WriteRequest request(Map<String, String> all, WriteIntent.Kind kind) {
    return new WriteRequest(
        spark,
        all,
        WriteIntent.of(kind),
        declared(),
        written -> {
          table.reload();
          afterCommit.run();
        });
  }

  private @Nullable StructType declared() {
    return stored == null || table.isDeclared() ? withAdded(table.declaredSchema()) : null;
  }

  private String option(String name) {
    return new CaseInsensitiveStringMap(options).getOrDefault(name, "");
  }

  private static StructField merge(StructField stored, StructField known) {
    Metadata metadata =
        new MetadataBuilder()
            .withMetadata(stored.metadata())
            .withMetadata(known.metadata())
            .build();
    return new StructField(stored.name(), stored.dataType(), stored.nullable(), metadata);
  }
}
