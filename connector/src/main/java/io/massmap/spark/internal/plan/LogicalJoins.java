package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.cache.LoadedTable;
import io.massmap.spark.internal.lookup.LookupScan;
import io.massmap.spark.internal.read.ReadableTable;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.Inner$;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.datasources.v2.V2ScanRelationPushDown;
import org.jspecify.annotations.Nullable;

/**
 * Builds logical joins, and tries lookups on them before Spark has turned their tables into scans.
 */
final class LogicalJoins {
  private LogicalJoins() {}

  /** Whether a plan is a table under a chain of one-child operators. */
  static boolean isTable(LogicalPlan plan) {
    if (plan instanceof DataSourceV2Relation relation) {
      return relation.table() instanceof LoadedTable || relation.table() instanceof ReadableTable;
    }
    return plan.children().size() == 1
        ? isTable(plan.children().head())
        : TableSide.scanUnder(plan).isPresent();
  }

  static boolean hasTable(LogicalPlan plan) {
    return plan.exists(node -> node.children().isEmpty() && isTable(node));
  }

  /** Whether one side of a join could be looked up, whatever that would cost. */
  static boolean canLookUp(Join join, boolean tableIsRight) {
    try {
      tryLookup(join, tableIsRight, null);
      return true;
    } catch (NotALookup e) {
      return false;
    }
  }

  /** The same, with the reason if it could not. */
  static void tryLookup(Join join, boolean tableIsRight, @Nullable AsOfOrder asOfOrder)
      throws NotALookup {
    LogicalPlan side = tableIsRight ? join.right() : join.left();
    LogicalPlan scanned = isTable(side) ? V2ScanRelationPushDown.apply(side) : side;
    Join trial =
        new Join(
            tableIsRight ? join.left() : scanned,
            tableIsRight ? scanned : join.right(),
            join.joinType(),
            join.condition(),
            join.hint());
    LookupScan scan =
        TableSide.scanUnder(scanned).orElseThrow(() -> NotALookup.between(side.nodeName()));
    new JoinCandidate(trial, tableIsRight, scan, asOfOrder).match();
  }

  static boolean canLookUp(Join join) {
    return canLookUp(join, true) || canLookUp(join, false);
  }

  static Join innerJoin(LogicalPlan probe, LogicalPlan table, List<Expression> conjuncts) {
    return new Join(probe, table, Inner$.MODULE$, Catalyst.conjunction(conjuncts), JoinHint.NONE());
  }

  static Project project(List<? extends NamedExpression> columns, LogicalPlan child) {
    return new Project(Scala.seq(columns), child);
  }

  static List<Expression> conjuncts(Join join) {
    return Scala.optional(join.condition()).map(Catalyst::conjuncts).orElse(List.of());
  }
}
