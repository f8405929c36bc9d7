package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.shim.Scala;
import java.util.EnumSet;
import java.util.Set;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.InputFileBlockLength;
import org.apache.spark.sql.catalyst.expressions.InputFileBlockStart;
import org.apache.spark.sql.catalyst.expressions.InputFileName;
import org.apache.spark.sql.catalyst.plans.QueryPlan;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LocalLimit;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.RepartitionByExpression;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.plans.logical.Window;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;

/**
 * An operator above a join that would notice a shuffle below it. A strategy sees no parents, so
 * these are noted on the joins when the root of the query is planned.
 */
enum ShuffleObserver {
  /** It may stop before the probe side's last row. */
  LIMIT,
  /** It asks for the file at which the probe side's scan stands. */
  INPUT_FILE;

  static void noteOnJoins(LogicalPlan root) {
    note(root, EnumSet.noneOf(ShuffleObserver.class));
  }

  static boolean asksForInputFile(QueryPlan<?> operator) {
    return operator
        .expressions()
        .exists(expression -> expression.exists(ShuffleObserver::isInputFile));
  }

  boolean isAbove(Join join) {
    return join.getTagValue(tag()).isDefined();
  }

  private TreeNodeTag<Boolean> tag() {
    return new TreeNodeTag<>("massmap." + name());
  }

  private static void note(LogicalPlan plan, Set<ShuffleObserver> above) {
    Set<ShuffleObserver> all = EnumSet.noneOf(ShuffleObserver.class);
    if (!takesAllRowsFirst(plan)) {
      all.addAll(above);
    }
    if (plan instanceof LocalLimit) {
      all.add(LIMIT);
    }
    if (asksForInputFile(plan)) {
      all.add(INPUT_FILE);
    }
    if (plan instanceof Join || plan instanceof MassMapAsOfJoin) {
      all.forEach(operator -> plan.setTagValue(operator.tag(), true));
    }
    Scala.<LogicalPlan>list(plan.children()).forEach(child -> note(child, all));
  }

  private static boolean takesAllRowsFirst(LogicalPlan plan) {
    return plan instanceof Aggregate
        || plan instanceof Sort
        || plan instanceof Window
        || plan instanceof RepartitionByExpression;
  }

  private static boolean isInputFile(Expression expression) {
    return expression instanceof InputFileName
        || expression instanceof InputFileBlockStart
        || expression instanceof InputFileBlockLength;
  }
}
