package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.table.Manifest;
import io.massmap.spark.internal.cache.Reloadable;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.write.rowlevel.ListedRows;
import io.massmap.spark.internal.write.rowlevel.Statement;
import io.massmap.spark.internal.write.rowlevel.TargetRows;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.plans.logical.DeleteFromTable;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MergeIntoTable;
import org.apache.spark.sql.catalyst.plans.logical.UpdateTable;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/** Turns {@code MERGE}, {@code UPDATE} and {@code DELETE} on a massmap table into writes. */
final class RowLevelCommands {
  private RowLevelCommands() {}

  /** Returns the statement itself if it has another target, or is not resolved far enough. */
  static LogicalPlan rewrite(LogicalPlan statement) {
    boolean isReady =
        statement instanceof MergeIntoTable ? statement.childrenResolved() : statement.resolved();
    return isReady
        ? WriteTargetRule.tableOf(statement.children().head())
            .map(relation -> rewrite(statement, relation))
            .orElse(statement)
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
    Manifest version = table.loadedVersion();
    WriteTarget target =
        new WriteTarget(
            table, version, relation.options(), () -> WrittenMark.markWritten(relation, table));
    // With no catalog, Spark cannot move the relation to a later version.
    LogicalPlan rows =
        version == null
            ? relation
            : Plans.copy(Plans.relation(table.pinned()), table.pinned(), relation.output());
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
}
