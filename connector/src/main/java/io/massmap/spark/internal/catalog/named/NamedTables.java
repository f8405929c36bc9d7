package io.massmap.spark.internal.catalog.named;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.KeyedTable;
import io.massmap.spark.internal.catalog.SparkCatalog;
import io.massmap.spark.internal.catalog.TableProperties;
import io.massmap.spark.internal.catalog.WriteTarget;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.shim.ToTableCall;
import io.massmap.spark.internal.streaming.StreamSink;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.StagedTable;
import org.apache.spark.sql.connector.catalog.SupportsNamespaces;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.streaming.Sink;
import org.apache.spark.sql.types.StructType;

/**
 * The massmap tables that have a name in Spark's own catalog, and so in any metastore behind it.
 * The record there has the folder. The manifest has the columns and the options, once there is one.
 */
public final class NamedTables {
  private final SparkSession spark;
  private final SparkCatalog catalog;

  public NamedTables(SparkSession spark) {
    this.spark = spark;
    this.catalog = new SparkCatalog(spark);
  }

  /** The version that a relation has loaded, if it is of a massmap table. */
  public static Optional<HashManifest> versionOf(LogicalPlan plan) {
    return plan instanceof DataSourceV2Relation relation
            && relation.table() instanceof KeyedTable table
        ? table.source().manifest()
        : Optional.empty();
  }

  /** Returns the sink for a stream, which {@code toTable} may have given a named table. */
  public static Sink newSink(Map<String, String> options, boolean isComplete) {
    return ToTableCall.table()
        .filter(entry -> !entry.schema().isEmpty())
        .map(
            entry ->
                new WriteTarget(Format.MASSMAP.named(entry, Map.of()), options, () -> {}).append())
        .map(append -> new StreamSink(append.options(), append.declared(), isComplete))
        .orElseGet(() -> new StreamSink(options, null, isComplete));
  }

  /** Whether some text is the name of a table or a view. */
  public boolean isName(String text) {
    return text.matches("(\\w+|`[^`:/]+`)(\\.(\\w+|`[^`:/]+`)){0,2}")
        && spark.catalog().tableExists(text);
  }

  /** Whether some text has the form {@code database.table}, with a database that exists. */
  public boolean isInDatabase(String text) {
    return text.matches("\\w+\\.\\w+") && catalog.hasDatabase(text.substring(0, text.indexOf('.')));
  }

  public boolean isTaken(Identifier name) {
    return catalog.isTaken(name);
  }

  public SupportsNamespaces databases() {
    return catalog.asPlugin();
  }

  public Identifier[] list(String database) {
    return catalog.list(database).stream()
        .filter(entry -> SparkCatalog.isMassMap(entry.provider()))
        .map(SparkCatalog::identifierOf)
        .toArray(Identifier[]::new);
  }

  /** {@code ofRead} has the options that choose a version, if any. */
  public Table load(Identifier name, Map<String, String> ofRead) {
    CatalogTable entry = entryOf(name);
    return SparkCatalog.format(entry.provider()).orElseThrow().load(entry, ofRead);
  }

  public Table history(Identifier name) {
    return Format.MASSMAP.load(
        Options.merge(
            new TableProperties(SparkCatalog.propertiesOf(entryOf(name))).forOpening(List.of()),
            Map.of(Options.HISTORY, "true")));
  }

  /** Records a table that has no files yet, or gives a name to one that has. */
  public void create(
      Identifier name,
      StructType columns,
      Transform[] partitioning,
      Map<String, String> properties) {
    catalog.add(new NamedCreation(spark, name, columns, partitioning, properties).checkedEntry());
  }

  /** Returns a table that is recorded, or replaced, only once its rows have been committed. */
  public StagedTable stage(
      Identifier name,
      StructType columns,
      Transform[] partitioning,
      Map<String, String> properties,
      boolean replaces) {
    return new NamedCreation(spark, name, columns, partitioning, properties)
        .stage(replaces && isTaken(name) ? entryOf(name) : null);
  }

  public void alter(Identifier name, List<TableChange> changes) {
    new NamedAlteration(spark, entryOf(name), changes).run();
  }

  public boolean drop(Identifier name) {
    return isTaken(name) && catalog.asPlugin().dropTable(SparkCatalog.identifierOf(entryOf(name)));
  }

  public void rename(Identifier name, Identifier renamed) {
    catalog.asPlugin().renameTable(SparkCatalog.identifierOf(entryOf(name)), renamed);
  }

  private CatalogTable entryOf(Identifier name) {
    Optional<CatalogTable> entry =
        catalog
            .find(SparkCatalog.nameOf(name))
            .filter(found -> SparkCatalog.format(found.provider()).isPresent());
    if (entry.isEmpty() && !isTaken(name)) {
      throw Scala.raise(new NoSuchTableException(name));
    }
    return entry.orElseThrow(
        () ->
            new InvalidInputException(
                "table " + name,
                "it is not a massmap table; leave the catalog massmap out of its name, or choose another name"));
  }
}
