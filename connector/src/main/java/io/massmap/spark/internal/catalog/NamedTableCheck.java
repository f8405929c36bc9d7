package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Scala;
import java.util.Map;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.ResolvedTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.apache.spark.sql.catalyst.plans.logical.AlterTableCommand;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.CreateTable;
import org.apache.spark.sql.catalyst.plans.logical.CreateTableAsSelect;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ReplaceTable;
import org.apache.spark.sql.catalyst.plans.logical.ReplaceTableAsSelect;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.execution.command.CreateTableLikeCommand;
import scala.Option;

/**
 * Refuses the statements by which Spark's own catalog would harm a named table. That catalog asks
 * no data source: it replaces by dropping first, creates by appending to whatever is in the folder,
 * and alters only its own record.
 */
public final class NamedTableCheck {

  /** What {@code saveAsTable} runs for Parquet and its like. Spark 4.0 has no such class. */
  private static final String SAVE_AS_FILE_TABLE = "SaveAsV1TableCommand";

  private final SparkCatalog catalog;
  private final CreateTableCheck creation;

  public NamedTableCheck(SparkSession spark) {
    this.catalog = new SparkCatalog(spark);
    this.creation = new CreateTableCheck(spark, catalog);
  }

  public void check(LogicalPlan plan) {
    if (!(plan instanceof Command)) {
      return;
    }
    if (plan instanceof CreateTable create) {
      SparkCatalog.nameOf(create.name())
          .filter(
              name ->
                  SparkCatalog.isMassMap(create.tableSpec().provider())
                      && catalog.find(name).isEmpty())
          .ifPresent(name -> creation.checkCreating(name, create, create.tableSpec()));
    } else if (plan instanceof CreateTableLikeCommand like) {
      creation.checkLike(like);
    } else if (plan instanceof CreateTableAsSelect create) {
      SparkCatalog.nameOf(create.name())
          .filter(
              name ->
                  SparkCatalog.format(create.tableSpec().provider()).isPresent()
                      && catalog.find(name).isEmpty())
          .ifPresent(name -> creation.checkFilling(name, create.tableSpec()));
    } else if (plan instanceof ReplaceTableAsSelect replace) {
      SparkCatalog.nameOf(replace.name())
          .ifPresent(
              name -> {
                catalog
                    .find(name)
                    .ifPresent(old -> checkReplacing(old, replace.tableSpec().provider()));
                creation.checkFilling(name, replace.tableSpec());
              });
    } else if (plan instanceof ReplaceTable replace) {
      SparkCatalog.nameOf(replace.name())
          .flatMap(catalog::find)
          .filter(old -> old.tableType().equals(CatalogTableType.MANAGED()))
          .ifPresent(old -> checkReplacing(old, replace.tableSpec().provider()));
      SparkCatalog.nameOf(replace.name())
          .filter(name -> SparkCatalog.isMassMap(replace.tableSpec().provider()))
          .ifPresent(name -> creation.checkCreating(name, replace, replace.tableSpec()));
    } else if (plan.nodeName().equals(SAVE_AS_FILE_TABLE)
        && plan.productElement(0) instanceof CatalogTable saved
        && plan.productElement(1) == SaveMode.Overwrite) {
      catalog.find(saved.identifier()).ifPresent(old -> checkReplacing(old, saved.provider()));
    } else if (plan instanceof AlterTableCommand alter
        && alter.table() instanceof ResolvedTable resolved
        && resolved.table() instanceof KeyedTable table) {
      Scala.<TableChange>list(alter.changes())
          .forEach(change -> checkChange(resolved.identifier(), table.source(), change));
    }
  }

  /** The old table would be gone before the query reads it, and even if the write then fails. */
  private static void checkReplacing(CatalogTable old, Option<String> newProvider) {
    if (SparkCatalog.format(old.provider()).isPresent()) {
      throw new InvalidInputException(
          "Cannot replace " + old.identifier().unquotedString(),
          "Spark would first drop it, and a folder of its own with every version; use INSERT OVERWRITE or insertInto, or DROP TABLE if it may all go");
    }
    if (SparkCatalog.format(newProvider).isPresent()) {
      throw new InvalidInputException(
          "Cannot replace " + old.identifier().unquotedString(),
          "Spark would drop it before the new table is written; create that under another name, and then drop the old one");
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
}
