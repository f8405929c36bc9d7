package io.massmap.spark.internal.catalog;

import io.massmap.spark.internal.cache.CachedTables;
import io.massmap.spark.internal.cache.LoadedTable;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.RowsScan;
import io.massmap.spark.internal.shim.CatalogEntries;
import io.massmap.spark.internal.shim.SparkTypes;
import io.massmap.spark.internal.write.SqlWrite;
import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.connector.catalog.SupportsDeleteV2;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.V2TableWithV1Fallback;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * A massmap table, which SQL may change as well as read. {@link WriteTargetRule} replaces it in
 * each statement that does. Its own write methods serve {@code TRUNCATE}, sessions without that
 * rule, and the one kind of {@code save} that Spark 3.5 plans as a statement.
 */
public final class KeyedTable
    implements SupportsRead,
        SupportsWrite,
        SupportsDeleteV2,
        PartitionListing,
        V2TableWithV1Fallback,
        LoadedTable {
  private final PathTable table;

  /** Null unless the catalog {@code massmap} has loaded it by its name. */
  private final @Nullable CatalogTable entry;

  public KeyedTable(PathTable table, @Nullable CatalogTable entry) {
    this.table = table;
    this.entry = entry;
  }

  @Override
  public PathTable source() {
    return table;
  }

  /** Whether a write by name to this table is a {@code save} that Spark plans as a statement. */
  boolean takesDirectSave() {
    return table.isDeclared() && SparkTypes.needsDirectWrite(schema());
  }

  @Override
  public String name() {
    return entry == null ? table.name() : entry.identifier().unquotedString();
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 still requires it.
  public StructType schema() {
    return table.schema();
  }

  @Override
  public Transform[] partitioning() {
    return table.partitioning();
  }

  @Override
  public Map<String, String> properties() {
    if (entry == null) {
      return table.properties();
    }
    TableProperties recorded = new TableProperties(SparkCatalog.describe(entry));
    Map<String, String> described =
        table
            .manifest()
            .map(stored -> recorded.besides(stored.definition()))
            .orElse(recorded.all());
    return Options.merge(table.properties(), described);
  }

  /**
   * What {@code toTable} takes the path from, and hands to the sink. The stream refreshes its name
   * after each batch.
   */
  @Override
  public CatalogTable v1Table() {
    CatalogTable bare =
        CatalogEntries.of(
            entry == null
                ? new TableIdentifier(
                    table.location().toString(), Option.apply(Format.MASSMAP.shortName()))
                : entry.identifier(),
            true,
            Format.MASSMAP.shortName(),
            table.location().toString(),
            "");
    return table.isDeclared()
        ? CatalogEntries.withProperties(
            CatalogEntries.withColumns(
                bare, table.declaredSchema(), Partitioning.columnsOf(List.of(partitioning()))),
            Options.merge(Map.of(), table.options()))
        : bare;
  }

  /**
   * Without {@code BATCH_WRITE}, {@code save} takes the only route that has all four modes. With
   * {@code ACCEPT_ANY_SCHEMA}, Spark leaves a statement's rows alone until the rule has run.
   */
  @Override
  public Set<TableCapability> capabilities() {
    Set<TableCapability> capabilities = EnumSet.copyOf(WriteTarget.CAPABILITIES);
    if (!table.isDeclared() || takesDirectSave()) {
      capabilities.add(TableCapability.BATCH_WRITE);
    }
    if (takesDirectSave() || WriteTargetRule.isActive()) {
      capabilities.add(TableCapability.ACCEPT_ANY_SCHEMA);
    }
    return capabilities;
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    if (!table.isUnwritten()) {
      return table.newScanBuilder(options);
    }
    CachedTables.watchIfCaching(SparkSession.active(), table);
    return () -> new RowsScan(schema(), List.of(), name());
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    if (takesDirectSave()) {
      Map<String, String> options =
          Options.merge(Partitioning.asOption(List.of(partitioning())), info.options());
      return new SqlWrite(
          new WriteRequest(
              SparkSession.active(),
              Options.merge(table.options(), options),
              WriteIntent.of(WriteIntent.Kind.APPEND)),
          info.schema(),
          WriteIntent.Kind.REPLACE);
    }
    if (WriteTargetRule.isActive()) {
      throw new IllegalStateException("The columns of this write to " + name() + " are unresolved");
    }
    return asTarget().newWriteBuilder(info);
  }

  @Override
  public void deleteWhere(Predicate[] predicates) {
    asTarget().deleteWhere(predicates);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyedTable keyed && table.equals(keyed.table);
  }

  @Override
  public int hashCode() {
    return table.hashCode();
  }

  @Override
  public String toString() {
    return name();
  }

  private WriteTarget asTarget() {
    return new WriteTarget(table, Map.of(), () -> {});
  }
}
