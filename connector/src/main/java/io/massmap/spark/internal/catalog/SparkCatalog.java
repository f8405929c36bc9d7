package io.massmap.spark.internal.catalog;

import io.massmap.spark.internal.shim.Scala;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.analysis.ResolvedIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.SessionCatalog;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.connector.catalog.Identifier;
import scala.Option;

/** What Spark's own catalog knows of named tables. */
final class SparkCatalog {
  static final String NAME = "spark_catalog";

  private final SparkSession spark;

  SparkCatalog(SparkSession spark) {
    this.spark = spark;
  }

  static Optional<Format> format(Option<String> provider) {
    return Scala.optional(provider).flatMap(Format::named);
  }

  static boolean isMassMap(Option<String> provider) {
    return format(provider).equals(Optional.of(Format.MASSMAP));
  }

  /** Returns nothing for a table of another catalog. */
  static Optional<TableIdentifier> nameOf(LogicalPlan target) {
    if (target instanceof ResolvedIdentifier resolved && resolved.catalog().name().equals(NAME)) {
      Identifier name = resolved.identifier();
      return Optional.of(
          new TableIdentifier(name.name(), Option.apply(String.join(".", name.namespace()))));
    }
    return Optional.empty();
  }

  Optional<CatalogTable> find(TableIdentifier table) {
    // An extension of the catalog may have names with no database, such as delta.`/path`.
    boolean hasDatabase =
        table.database().isEmpty() || catalog().databaseExists(table.database().get());
    return hasDatabase && catalog().tableExists(table)
        ? Optional.of(call(() -> catalog().getTableMetadata(table)))
        : Optional.empty();
  }

  CatalogTable tableOrView(TableIdentifier name) {
    return call(() -> catalog().getTempViewOrPermanentTableMetadata(name));
  }

  private SessionCatalog catalog() {
    return spark.sessionState().catalog();
  }

  /** Only Java takes the catalog's exceptions for checked ones. */
  private static CatalogTable call(Callable<CatalogTable> lookup) {
    try {
      return lookup.call();
    } catch (Exception e) {
      throw Scala.raise(e);
    }
  }

  /** As in Spark, only a relative location lies in the database's folder. */
  String folderOf(TableIdentifier name, Option<String> location) {
    if (location.isDefined() && new Path(location.get()).isAbsolute()) {
      return location.get();
    }
    Path usual = new Path(catalog().defaultTablePath(name));
    return (location.isEmpty() ? usual : new Path(usual.getParent(), location.get())).toString();
  }
}
