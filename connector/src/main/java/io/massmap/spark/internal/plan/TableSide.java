package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.lookup.LookupScan;
import io.massmap.spark.internal.lookup.LookupTable;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;

/**
 * One side of a join, flattened into filters and definitions over the columns of a table.
 *
 * @param columns the scan's own attributes
 * @param filters in the order in which Spark would apply them
 * @param definitions what each attribute that a projection computes stands for
 */
record TableSide(
    LookupTable table,
    List<Attribute> columns,
    List<Expression> filters,
    Map<ExprId, Expression> definitions) {

  /** Projections that build on each other can grow exponentially when they are flattened. */
  private static final int MAX_EXPRESSION_SIZE = 10_000;

  /** Returns the scan at the bottom of a chain of one-child operators, if it can be looked up. */
  static Optional<LookupScan> scanUnder(LogicalPlan plan) {
    if (plan instanceof DataSourceV2ScanRelation relation
        && relation.scan() instanceof LookupScan scan) {
      return Optional.of(scan);
    }
    return plan.children().size() == 1 ? scanUnder(plan.children().head()) : Optional.empty();
  }

  /** For a plan in which {@link #scanUnder} finds a scan. */
  static TableSide of(LogicalPlan plan) throws NotALookup {
    if (plan instanceof Filter filter) {
      return of(filter.child()).filtered(filter.condition());
    }
    if (plan instanceof Project project) {
      return of(project.child()).projected(Scala.list(project.projectList()));
    }
    if (!(plan instanceof DataSourceV2ScanRelation relation
        && relation.scan() instanceof LookupScan scan)) {
      throw new NotALookup(plan.nodeName() + " stands between the table and the join");
    }
    if (scan.whyNoLookup().isPresent()) {
      throw new NotALookup(scan.whyNoLookup().get());
    }
    return new TableSide(scan.table(), Scala.list(relation.output()), List.of(), Map.of());
  }

  /** Restates an expression in terms of the table's own columns. */
  Expression flatten(Expression expression) throws NotALookup {
    if (!expression.deterministic()) {
      throw new NotALookup(expression.sql() + " is not deterministic");
    }
    Expression flat = Catalyst.substitute(expression, definitions);
    if (remainingAfter(flat, MAX_EXPRESSION_SIZE) < 0) {
      throw new NotALookup("the expressions on the table are too large to evaluate in the join");
    }
    return flat;
  }

  private TableSide filtered(Expression condition) throws NotALookup {
    List<Expression> all = new ArrayList<>(filters);
    for (Expression conjunct : ConditionOrder.ofFilter(condition)) {
      all.add(flatten(conjunct));
    }
    return new TableSide(table, columns, all, definitions);
  }

  private TableSide projected(List<NamedExpression> projections) throws NotALookup {
    Map<ExprId, Expression> all = new HashMap<>(definitions);
    for (NamedExpression projection : projections) {
      if (projection instanceof Alias alias) {
        all.put(alias.exprId(), flatten(alias.child()));
      }
    }
    return new TableSide(table, columns, filters, all);
  }

  /** Takes one from the budget for each node, and stops when it is spent. */
  private static int remainingAfter(Expression expression, int budget) {
    int remaining = budget - 1;
    for (Expression child : Scala.<Expression>list(expression.children())) {
      remaining = remaining < 0 ? remaining : remainingAfter(child, remaining);
    }
    return remaining;
  }
}
