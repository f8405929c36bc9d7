package io.massmap.spark.internal.plan.cost;

import io.massmap.spark.internal.shim.Scala;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import org.apache.spark.sql.execution.adaptive.LogicalQueryStage;
import org.apache.spark.sql.internal.SQLConf;

/**
 * The estimated number of rows of a plan. Without statistics Spark multiplies the sizes of a join's
 * sides, which says nothing, so this takes a join to be as large as its larger side.
 */
public final class RowEstimate {
  private RowEstimate() {}

  /** Returns nothing if some source has no size. */
  public static OptionalDouble of(LogicalPlan plan) {
    double rows = rows(plan);
    return Double.isInfinite(rows) ? OptionalDouble.empty() : OptionalDouble.of(rows);
  }

  private static double rows(LogicalPlan plan) {
    double most =
        plan.maxRows().isDefined()
            ? ((Number) plan.maxRows().get()).doubleValue()
            : Double.POSITIVE_INFINITY;
    if (plan.children().isEmpty()) {
      return Math.min(most, ofLeaf(plan));
    }
    DoubleStream inputs =
        Scala.<LogicalPlan>list(plan.children()).stream().mapToDouble(RowEstimate::rows);
    return Math.min(most, plan instanceof Union ? inputs.sum() : inputs.max().orElseThrow());
  }

  /** A stage that AQE has run knows its rows. */
  private static double ofLeaf(LogicalPlan leaf) {
    Statistics known = leaf.stats();
    if (known.rowCount().isDefined()) {
      return known.rowCount().get().toDouble();
    }
    if (leaf instanceof LogicalQueryStage stage) {
      return rows(stage.logicalPlan());
    }
    double bytes = known.sizeInBytes().toDouble();

    return bytes >= SQLConf.get().defaultSizeInBytes()
        ? Double.POSITIVE_INFINITY
        : bytes / Math.max(1, leaf.schema().defaultSize());
  }
}
