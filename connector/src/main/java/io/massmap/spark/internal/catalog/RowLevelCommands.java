package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.spark.internal.cache.Reloadable;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.write.rowlevel.ListedRows;
import io.massmap.spark.internal.write.rowlevel.Statement;
import io.massmap.spark.internal.write.rowlevel.TargetRows;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.EliminateSubqueryAliases;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.plans.logical.DeleteFromTable;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MergeIntoTable;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.plans.logical.UpdateTable;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/** Turns {@code MERGE}, {@code UPDATE} and {@code DELETE} on a massmap table into writes. */
final class RowLevelCommands {
  private RowLevelCommands() {}

  /** Leaves a statement that has another target, or is not resolved far enough. */
  static LogicalPlan rewrite(LogicalPlan statement) {
    boolean isReady =
        statement instanceof MergeIntoTable ? statement.childrenResolved() : statement.resolved();
    return WriteTargetRule.tableOf(statement.children().head())
        .map(relation -> isReady ? rewrite(statement, relation) : waiting(statement))
        .orElseGet(() -> checkView(statement));
  }

  /**
   * Iceberg's rules for Spark 3.5 fail on any V2 target but their own, and do not look under a
   * projection.
   */
  private static LogicalPlan waiting(LogicalPlan statement) {
    LogicalPlan target = statement.children().head();
    return EliminateSubqueryAliases.apply(target) instanceof DataSourceV2Relation
        ? Plans.copy(statement, Catalyst.extended(target, List.of()))
        : statement;
  }

  private static LogicalPlan rewrite(LogicalPlan statement, DataSourceV2Relation relation) {
    SparkSession spark = SparkSession.active();
    PathTable table = ((KeyedTable) relation.table()).source();
    // A view may have been loaded long ago.
    if (relation.catalog().isEmpty() && table.reload() == Reloadable.Change.COLUMNS) {
      throw new InvalidInputException(
          "Cannot change " + table.name(),
          "its columns have changed since it was loaded; run the statement again");
    }
    HashManifest version = table.loadedVersion();
    WriteTarget target =
        new WriteTarget(
            table, version, relation.options(), () -> WrittenMark.markWritten(relation, table));
    target.showHidden();
    LogicalPlan rows = version == null ? relation : pinned(table, relation, target);
    TargetRows targetRows = new TargetRows(rows, target.schema(), target.definition(), version);
    if (statement instanceof MergeIntoTable merge) {
      return Statement.of(spark, merge, targetRows).command(target.append());
    }
    if (statement instanceof UpdateTable update) {
      return Statement.of(update, targetRows).command(target.append());
    }
    // Spark would pad the CHAR columns in a projection, and cannot delete through one.
    List<AttributeReference> columns =
        WriteTargetRule.columns(relation, target).stream()
            .map(CharVarcharUtils::cleanAttrMetadata)
            .toList();
    DeleteFromTable blind =
        (DeleteFromTable)
            Plans.copy(statement, WriteTargetRule.relation(relation, target, columns));
    return ListedRows.areAllOf(spark, blind, targetRows)
        ? blind
        : Statement.of((DeleteFromTable) statement, targetRows).command(target.append());
  }

  /** With no catalog, Spark cannot move this relation to a later version. */
  private static LogicalPlan pinned(
      PathTable table, DataSourceV2Relation relation, WriteTarget target) {
    List<Attribute> columns = Scala.list(relation.output());
    List<AttributeReference> all = WriteTargetRule.columns(relation, target);
    columns.addAll(all.subList(columns.size(), all.size()));
    Table pinned = table.pinned(DataTypeUtils.fromAttributes(Scala.seq(columns)));
    return Plans.copy(Plans.relation(pinned), pinned, Scala.seq(columns));
  }

  /** Spark would push a view's filter into the scan, and then delete as if there were none. */
  private static LogicalPlan checkView(LogicalPlan statement) {
    LogicalPlan target = statement.children().head();
    boolean isOurs =
        target.resolved()
            && target.exists(
                node ->
                    node instanceof DataSourceV2Relation relation
                        && relation.table() instanceof KeyedTable);
    boolean hasEveryRow =
        !target.exists(
            node ->
                !(node instanceof SubqueryAlias
                    || node instanceof View
                    || node instanceof Project
                    || node instanceof DataSourceV2Relation));
    if (isOurs && !(hasEveryRow && statement instanceof DeleteFromTable)) {
      throw new InvalidInputException(
          "Cannot change a massmap table through this view",
          "the view filters or changes the table's rows; name the table, and put the view's condition in the statement");
    }
    return statement;
  }
}
