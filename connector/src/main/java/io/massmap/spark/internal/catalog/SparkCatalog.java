package io.massmap.spark.internal.catalog;

import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.analysis.ResolvedIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogUtils;
import org.apache.spark.sql.catalyst.catalog.SessionCatalog;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.connector.catalog.V1Table;
import org.apache.spark.sql.execution.datasources.v2.V2SessionCatalog;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/** The records of named tables in Spark's own catalog. */
public final class SparkCatalog {
  public static final String NAME = "spark_catalog";

  private final SparkSession spark;

  public SparkCatalog(SparkSession spark) {
    this.spark = spark;
  }

  public static Optional<Format> format(Option<String> provider) {
    return Scala.optional(provider).flatMap(Format::named);
  }

  public static boolean isMassMap(Option<String> provider) {
    return format(provider).equals(Optional.of(Format.MASSMAP));
  }

  /** Returns nothing for a table of another catalog. */
  public static Optional<TableIdentifier> nameOf(LogicalPlan target) {
    return target instanceof ResolvedIdentifier resolved && resolved.catalog().name().equals(NAME)
        ? Optional.of(nameOf(resolved.identifier()))
        : Optional.empty();
  }

  public static TableIdentifier nameOf(Identifier name) {
    return new TableIdentifier(name.name(), Option.apply(String.join(".", name.namespace())));
  }

  public static Identifier identifierOf(CatalogTable entry) {
    return Identifier.of(new String[] {entry.database()}, entry.identifier().table());
  }

  /** The properties, with the options both bare and prefixed, and the path. */
  public static Map<String, String> propertiesOf(CatalogTable entry) {
    Map<String, String> all = new HashMap<>();
    Scala.options(entry.storage().properties())
        .forEach(
            (name, value) -> {
              all.put(name, value);
              all.put(TableCatalog.OPTION_PREFIX + name, value);
            });
    return Options.merge(
        Options.merge(all, Scala.options(entry.properties())),
        Map.of(Options.PATH, CatalogUtils.URIToString(entry.location())));
  }

  /** The properties as {@code DESCRIBE} and {@code SHOW} take them. */
  static Map<String, String> describe(CatalogTable entry) {
    Map<String, String> all = new HashMap<>(new V1Table(entry).properties());
    all.keySet()
        .removeAll(
            List.of(
                WrittenMark.WRITTEN_AT,
                NamedColumns.SHOWS_ALL,
                "transient_lastDdlTime",
                "table_type"));
    return all;
  }

  /**
   * Finds the massmap table that a name in a statement stands for, if that is in Spark's own
   * catalog.
   */
  public Optional<CatalogTable> findOurs(List<String> name) {
    return Catalyst.resolveName(spark, name)
        .filter(
            found ->
                found._1().name().equals(NAME)
                    && found._2().namespace().length == 1
                    && !catalog().isTempView(Scala.seq(name)))
        .flatMap(found -> find(nameOf(found._2())))
        .filter(entry -> isMassMap(entry.provider()));
  }

  /** The name by which the catalog {@code massmap} has the table. */
  public static List<String> inOurCatalog(TableIdentifier name) {
    return List.of(Format.MASSMAP.shortName(), name.database().get(), name.table());
  }

  public boolean hasDatabase(String name) {
    return catalog().databaseExists(name);
  }

  /**
   * Whether a table of any format has the name, even one that only an extension of the catalog
   * knows.
   */
  public boolean isTaken(Identifier name) {
    return hasDatabase(name.namespace()[0])
        && (catalog().tableExists(nameOf(name))
            || ((TableCatalog) Catalyst.loadCatalog(spark, NAME)).tableExists(name));
  }

  public List<CatalogTable> list(String database) {
    return Scala.list(
        call(() -> catalog().getTablesByName(catalog().listTables(database, "*", false))));
  }

  /** The folder may hold the table already. */
  public void add(CatalogTable entry) {
    catalog().createTable(entry, false, false);
  }

  /**
   * Hive's metastore takes new columns only in a call of their own, and never new partition
   * columns.
   */
  @SuppressWarnings("deprecation") // Only Spark 4.1 and later have its successor.
  public void update(CatalogTable entry) {
    catalog().alterTable(entry);
    CatalogTable now = tableOrView(entry.identifier());
    if (!now.schema().equals(entry.schema())) {
      catalog()
          .externalCatalog()
          .alterTableDataSchema(
              now.database(),
              now.identifier().table(),
              new StructType(
                  Arrays.stream(entry.schema().fields())
                      .filter(column -> !now.partitionColumnNames().contains(column.name()))
                      .toArray(StructField[]::new)));
    }
  }

  /** Spark's own {@code ALTER} would lose the comment, which it seeks among the properties. */
  public void changeProperties(CatalogTable entry, List<TableChange> changes) {
    Stream<TableChange> comment =
        Scala.optional(entry.comment())
            .map(text -> TableChange.setProperty(TableCatalog.PROP_COMMENT, text))
            .stream();
    asPlugin()
        .alterTable(
            identifierOf(entry),
            Stream.concat(comment, changes.stream()).toArray(TableChange[]::new));
  }

  /**
   * Forgets the relation that Spark keeps for a table, which has the options of the read that made
   * it.
   */
  public void forget(TableIdentifier name) {
    catalog().invalidateCachedTable(name);
  }

  /** The same catalog, without any extension of it. */
  public V2SessionCatalog asPlugin() {
    return new V2SessionCatalog(catalog());
  }

  public Optional<CatalogTable> find(TableIdentifier table) {
    // An extension of the catalog may have names with no database, such as delta.`/path`.
    boolean hasDatabase =
        table.database().isEmpty() || catalog().databaseExists(table.database().get());
    return hasDatabase && catalog().tableExists(table)
        ? Optional.of(call(() -> catalog().getTableMetadata(table)))
        : Optional.empty();
  }

  public CatalogTable tableOrView(TableIdentifier name) {
    return call(() -> catalog().getTempViewOrPermanentTableMetadata(name));
  }

  private SessionCatalog catalog() {
    return spark.sessionState().catalog();
  }

  /** Only Java takes the catalog's exceptions for checked ones. */
  static <T> T call(Callable<T> lookup) {
    try {
      return lookup.call();
    } catch (Exception e) {
      throw Scala.raise(e);
    }
  }

  /** As in Spark, only a relative location lies in the database's folder. */
  public String folderOf(TableIdentifier name, Option<String> location) {
    if (location.isDefined() && new Path(location.get()).isAbsolute()) {
      return location.get();
    }
    Path usual = new Path(catalog().defaultTablePath(name));
    return (location.isEmpty() ? usual : new Path(usual.getParent(), location.get())).toString();
  }
}
