package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.write.Destination;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.analysis.ResolvedIdentifier;
import org.apache.spark.sql.catalyst.analysis.ResolvedTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.apache.spark.sql.catalyst.catalog.SessionCatalog;
import org.apache.spark.sql.catalyst.plans.logical.AlterTableCommand;
import org.apache.spark.sql.catalyst.plans.logical.CreateTableAsSelect;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ReplaceTable;
import org.apache.spark.sql.catalyst.plans.logical.ReplaceTableAsSelect;
import org.apache.spark.sql.catalyst.plans.logical.TableSpecBase;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.TableChange;
import scala.Option;

/**
 * Refuses the statements by which Spark's own catalog would harm a named table. That catalog asks
 * no data source: it replaces by dropping first, creates by appending to whatever is in the folder,
 * and alters only its own record.
 */
public final class NamedTableCheck {
  private static final String SESSION_CATALOG = "spark_catalog";

  /** What {@code saveAsTable} runs for Parquet and its like. Spark 4.0 has no such class. */
  private static final String SAVE_AS_FILE_TABLE = "SaveAsV1TableCommand";

  private final SparkSession spark;

  public NamedTableCheck(SparkSession spark) {
    this.spark = spark;
  }

  public void check(LogicalPlan plan) {
    if (plan instanceof CreateTableAsSelect create) {
      nameOf(create.name())
          .filter(name -> source(create.tableSpec().provider()).isPresent() && find(name).isEmpty())
          .ifPresent(name -> checkFilling(name, create.tableSpec()));
    } else if (plan instanceof ReplaceTableAsSelect replace) {
      nameOf(replace.name())
          .ifPresent(
              name -> {
                find(name).ifPresent(old -> checkReplacing(old, replace.tableSpec().provider()));
                checkFilling(name, replace.tableSpec());
              });
    } else if (plan instanceof ReplaceTable replace) {
      nameOf(replace.name())
          .flatMap(this::find)
          .filter(old -> old.tableType().equals(CatalogTableType.MANAGED()))
          .ifPresent(old -> checkReplacing(old, replace.tableSpec().provider()));
    } else if (plan.nodeName().equals(SAVE_AS_FILE_TABLE)
        && plan.productElement(0) instanceof CatalogTable saved
        && plan.productElement(1) == SaveMode.Overwrite) {
      find(saved.identifier()).ifPresent(old -> checkReplacing(old, saved.provider()));
    } else if (plan instanceof AlterTableCommand alter
        && alter.table() instanceof ResolvedTable resolved
        && resolved.table() instanceof KeyedTable table) {
      Scala.<TableChange>list(alter.changes())
          .forEach(change -> checkChange(resolved.identifier(), table.source(), change));
    }
  }

  /** The old table would be gone before the query reads it, and even if the write then fails. */
  private static void checkReplacing(CatalogTable old, Option<String> newProvider) {
    if (source(old.provider()).isPresent()) {
      throw new InvalidInputException(
          "Cannot replace " + old.identifier().unquotedString(),
          "Spark would first drop it, and a folder of its own with every version; use INSERT OVERWRITE or insertInto, or DROP TABLE if it may all go");
    }
    if (source(newProvider).isPresent()) {
      throw new InvalidInputException(
          "Cannot replace " + old.identifier().unquotedString(),
          "Spark would drop it before the new table is written; create that under another name, and then drop the old one");
    }
  }

  private void checkFilling(TableIdentifier name, TableSpecBase spec) {
    Format source = source(spec.provider()).orElse(null);
    if (source == null) {
      return;
    }
    String naming =
        "CREATE TABLE ... USING `%s` LOCATION with no query".formatted(source.shortName());
    if (source != Format.MASSMAP) {
      throw new InvalidInputException(
          "Cannot create " + name.unquotedString(),
          "only save(path) writes this format; do that, and name the result by " + naming);
    }
    if (spec.location().isDefined()
        && !Destination.isFree(spark, Map.of(Options.PATH, spec.location().get()))) {
      throw new InvalidInputException(
          "Cannot create " + name.unquotedString(),
          "its folder holds data already; choose another or, if that is a table, name it by "
              + naming);
    }
  }

  /** Columns may be altered only to follow the files, once those have been rewritten. */
  private static void checkChange(Identifier name, PathTable table, TableChange change) {
    if (!table.isDeclared()) {
      return;
    }
    if (change instanceof TableChange.SetProperty property) {
      Format.MASSMAP.checked(
          Options.merge(table.options(), Map.of(property.property(), property.value())));
    } else if (changesStoredColumns(change) && table.hasStoredColumns()) {
      throw new InvalidInputException(
          "Cannot alter the columns of " + name,
          "its files would keep the old ones; first rewrite them by CREATE OR REPLACE TABLE massmap.`%s` ... AS SELECT, and then alter it to match"
              .formatted(table.options().get(Options.PATH)));
    }
  }

  private static boolean changesStoredColumns(TableChange change) {
    return change instanceof TableChange.AddColumn
        || change instanceof TableChange.DeleteColumn
        || change instanceof TableChange.RenameColumn
        || change instanceof TableChange.UpdateColumnType;
  }

  private static Optional<Format> source(Option<String> provider) {
    return Scala.optional(provider).flatMap(Format::named);
  }

  /** Returns nothing for a table of another catalog. */
  private static Optional<TableIdentifier> nameOf(LogicalPlan target) {
    if (target instanceof ResolvedIdentifier resolved
        && resolved.catalog().name().equals(SESSION_CATALOG)) {
      Identifier name = resolved.identifier();
      return Optional.of(
          new TableIdentifier(name.name(), Option.apply(String.join(".", name.namespace()))));
    }
    return Optional.empty();
  }

  private Optional<CatalogTable> find(TableIdentifier table) {
    SessionCatalog catalog = spark.sessionState().catalog();
    try {
      // An extension of the catalog may have names with no database, such as delta.`/path`.
      boolean hasDatabase =
          table.database().isEmpty() || catalog.databaseExists(table.database().get());
      return hasDatabase && catalog.tableExists(table)
          ? Optional.of(catalog.getTableMetadata(table))
          : Optional.empty();
    } catch (AnalysisException e) {
      throw Scala.raise(e);
    }
  }
}
