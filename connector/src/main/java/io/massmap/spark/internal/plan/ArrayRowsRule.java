package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.lookup.LookupScan;
import io.massmap.spark.internal.source.vector.MassMapArrayRows;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.ColumnarRule;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec;

/** Puts {@link MassMapArrayRows} where Spark would turn a scan of vectors into rows. */
public final class ArrayRowsRule extends ColumnarRule {
  @Override
  public Rule<SparkPlan> postColumnarTransitions() {
    return new Rule<>() {
      @Override
      public SparkPlan apply(SparkPlan plan) {
        return plan.exists(ArrayRowsRule::turnsVectorsToRows) ? replace(plan) : plan;
      }
    };
  }

  private static SparkPlan replace(SparkPlan plan) {
    if (turnsVectorsToRows(plan)) {
      return new MassMapArrayRows(plan.children().head());
    }
    // If Spark prepares a plan twice, it adds its own operator again below ours.
    return plan instanceof MassMapArrayRows rows && !rows.child().supportsColumnar()
        ? replace(rows.child())
        : plan.mapChildren(ArrayRowsRule::replace);
  }

  private static boolean turnsVectorsToRows(SparkPlan plan) {
    return plan instanceof ColumnarToRowExec transition
        && transition.child() instanceof BatchScanExec batches
        && batches.scan() instanceof LookupScan scan
        && scan.givesArrayViews();
  }
}
