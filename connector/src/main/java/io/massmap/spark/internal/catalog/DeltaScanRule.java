package io.massmap.spark.internal.catalog;

import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.write.ExportTarget;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.OverwritePartitionsDynamic;
import org.apache.spark.sql.catalyst.plans.logical.V2WriteCommand;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/**
 * Lets Delta prepare the scans whose rows go to a massmap table. It leaves that out below any V2
 * write, and then skips no file, and cannot read a table that has deletion vectors.
 */
public final class DeltaScanRule extends Rule<LogicalPlan> {
  private final SparkSession spark;

  public DeltaScanRule(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (!(plan instanceof V2WriteCommand write
        && write.table() instanceof DataSourceV2Relation relation
        && (relation.table() instanceof ExportTarget
            || (relation.table() instanceof WriteTarget
                && plan instanceof OverwritePartitionsDynamic)))) {
      return plan;
    }
    return Scala.<Rule<LogicalPlan>>list(spark.sessionState().optimizer().preCBORules()).stream()
        .filter(rule -> rule.getClass().getSimpleName().equals("PrepareDeltaScan"))
        .findAny()
        .map(rule -> plan.mapChildren(rule::apply))
        .orElse(plan);
  }
}
