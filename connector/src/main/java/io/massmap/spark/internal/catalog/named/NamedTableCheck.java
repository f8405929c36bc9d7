package io.massmap.spark.internal.catalog.named;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.cache.LoadedTable;
import io.massmap.spark.internal.catalog.KeyedTable;
import io.massmap.spark.internal.catalog.SparkCatalog;
import io.massmap.spark.internal.catalog.WriteTargetRule;
import io.massmap.spark.internal.shim.Callers;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.write.Alteration;
import java.util.List;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.analysis.ResolvedTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.apache.spark.sql.catalyst.plans.logical.AlterTableCommand;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.CreateTableAsSelect;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ReplaceTable;
import org.apache.spark.sql.catalyst.plans.logical.ReplaceTableAsSelect;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.execution.command.CreateDataSourceTableAsSelectCommand;
import org.apache.spark.sql.execution.command.CreateTableLikeCommand;
import org.apache.spark.sql.execution.command.TruncateTableCommand;
import scala.Option;

/**
 * Refuses the statements by which Spark's own catalog would harm a named table, and which the
 * catalog {@code massmap} has not taken over. Spark's asks no data source: it replaces by dropping
 * first, and alters only its own record.
 */
public final class NamedTableCheck {

  private final SparkCatalog catalog;
  private final CreateTableCheck creation;

  public NamedTableCheck(SparkSession spark) {
    this.catalog = new SparkCatalog(spark);
    this.creation = new CreateTableCheck(spark, catalog);
  }

  public void check(LogicalPlan plan) {
    if (!(plan instanceof Command)) {
      checkLookUp(plan);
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
    } else if (plan instanceof AlterTableCommand alter
        && alter.table() instanceof ResolvedTable resolved
        && resolved.catalog().name().equals(SparkCatalog.NAME)) {
      checkAltering(resolved, Scala.list(alter.changes()));
    } else if (plan instanceof TruncateTableCommand truncate) {
      catalog
          .find(truncate.tableName())
          .filter(entry -> SparkCatalog.format(entry.provider()).isPresent())
          .ifPresent(
              entry -> {
                throw notByThisName("truncate", entry.identifier());
              });
    } else if (plan instanceof CreateDataSourceTableAsSelectCommand saved
        && saved.mode() == SaveMode.Overwrite) {
      catalog
          .find(saved.table().identifier())
          .ifPresent(old -> checkReplacing(old, saved.table().provider()));
    } else {
      SavedTable.of(plan)
          .filter(saved -> saved.mode() == SaveMode.Overwrite)
          .ifPresent(
              saved ->
                  catalog
                      .find(saved.entry().identifier())
                      .ifPresent(old -> checkReplacing(old, saved.entry().provider())));
    }
  }

  /**
   * Before Spark 4.1, {@code saveAsTable} drops a table with no plan for that, having only looked
   * it up.
   */
  private void checkLookUp(LogicalPlan plan) {
    WriteTargetRule.relationOf(plan)
        .filter(
            relation ->
                relation.table() instanceof LoadedTable
                    && relation.identifier().isDefined()
                    && Callers.includeCall(
                        "DataFrameWriter", "saveAsTable", "SparkSession", "table"))
        .flatMap(relation -> catalog.find(SparkCatalog.nameOf(relation.identifier().get())))
        .ifPresent(old -> checkReplacing(old, Option.empty()));
  }

  /**
   * Spark's catalog ignores a change of a kind that it does not know. On Spark 3.5, one that
   * another extension has parsed, such as Delta's {@code ADD CONSTRAINT}, is never redirected.
   */
  private void checkAltering(ResolvedTable table, List<TableChange> changes) {
    TableIdentifier name = SparkCatalog.nameOf(table.identifier());
    if (catalog.find(name).flatMap(entry -> SparkCatalog.format(entry.provider())).isPresent()) {
      Alteration.checkKinds(changes);
    }
    if (table.table() instanceof KeyedTable
        && changes.stream().anyMatch(TableChange.ColumnChange.class::isInstance)) {
      throw notByThisName("alter", name);
    }
  }

  private static InvalidInputException notByThisName(String action, TableIdentifier name) {
    return new InvalidInputException(
        "Cannot " + action + " " + name.unquotedString(),
        "Spark's own catalog would not commit a version; write the name as "
            + String.join(".", SparkCatalog.inOurCatalog(name)));
  }

  /** The old table would be gone before the query reads it, and even if the write then fails. */
  private static void checkReplacing(CatalogTable old, Option<String> newProvider) {
    if (SparkCatalog.format(old.provider()).isPresent()) {
      throw new InvalidInputException(
          "Cannot replace " + old.identifier().unquotedString(),
          "Spark would first drop it and, if it is a managed table, delete every version; replace it in the format massmap under the name %s, or DROP TABLE first"
              .formatted(String.join(".", SparkCatalog.inOurCatalog(old.identifier()))));
    }
    if (SparkCatalog.format(newProvider).isPresent()) {
      throw new InvalidInputException(
          "Cannot replace " + old.identifier().unquotedString(),
          "Spark would drop it before the new table is written; create that under another name, and then drop the old one");
    }
  }
}
