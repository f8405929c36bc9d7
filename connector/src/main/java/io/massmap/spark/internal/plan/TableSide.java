package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.lookup.JoinTable;
import io.massmap.spark.internal.lookup.LookupScan;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;

/**
 * One side of a join, flattened into filters and definitions over the columns of a table.
 *
 * @param filters in the order in which Spark would apply them
 * @param definitions what each attribute that a projection computes stands for
 */
record TableSide(
    DataSourceV2ScanRelation relation,
    JoinTable table,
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

  /**
   * For a plan in which {@link #scanUnder} finds a scan.
   *
   * @param ignoresRepeats whether the join gives the same rows however often the side has each of
   *     its own
   */
  static TableSide of(LogicalPlan plan, boolean ignoresRepeats) throws NotALookup {
    if (plan instanceof Filter filter) {
      return of(filter.child(), ignoresRepeats).filtered(filter.condition());
    }
    if (plan instanceof Project project) {
      return of(project.child(), ignoresRepeats).projected(Scala.list(project.projectList()));
    }
    if (plan instanceof Aggregate aggregate && aggregate.groupingExpressions().nonEmpty()) {
      return grouped(aggregate, ignoresRepeats);
    }
    if (!(plan instanceof DataSourceV2ScanRelation relation
        && relation.scan() instanceof LookupScan scan)) {
      throw NotALookup.between(plan.nodeName());
    }
    if (scan.whyNoLookup().isPresent()) {
      throw new NotALookup(scan.whyNoLookup().get());
    }
    return new TableSide(relation, scan.table(), List.of(), Map.of());
  }

  /** The scan's own attributes. */
  List<Attribute> columns() {
    return Scala.list(relation.output());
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
    return simplified(flat);
  }

  /** The position of an expression among the table's range columns, or -1. */
  int rangeColumnOf(Expression expression) {
    int column =
        expression instanceof Attribute attribute ? Catalyst.indexOf(columns(), attribute) : -1;
    return column < 0 ? -1 : table.rangeColumns().indexOf(columns().get(column).name());
  }

  /**
   * How many characters every value has, if this is one of the table's columns and that is known.
   */
  OptionalInt fixedLength(Expression expression) {
    int column =
        expression instanceof Attribute attribute ? Catalyst.indexOf(columns(), attribute) : -1;
    return column < 0 ? OptionalInt.empty() : table.fixedLength(columns().get(column).name());
  }

  /**
   * Sees through the struct that {@code joinWith} makes of a row, and through padding that adds
   * nothing.
   */
  private Expression simplified(Expression expression) {
    Expression done = expression.mapChildren(this::simplified);
    if (done instanceof GetStructField field && field.child() instanceof CreateNamedStruct struct) {
      return struct.valExprs().apply(field.ordinal());
    }
    if (Catalyst.isCharPadding(done)) {
      Expression column = done.children().head();
      OptionalInt length = fixedLength(column);
      if (length.isPresent()
          && done.children().last() instanceof Literal padded
          && padded.value().equals(length.getAsInt())
          && column.dataType().equals(done.dataType())) {
        return column;
      }
    }
    return done;
  }

  /**
   * An aggregate is a projection if each group has one row, or if it only drops repeats that do not
   * matter.
   */
  private static TableSide grouped(Aggregate aggregate, boolean ignoresRepeats) throws NotALookup {
    List<NamedExpression> results = Scala.list(aggregate.aggregateExpressions());
    boolean isHarmless =
        ignoresRepeats
            && results.stream()
                .noneMatch(
                    result -> ((Expression) result).exists(AggregateExpression.class::isInstance));
    TableSide rows = of(aggregate.child(), isHarmless);
    List<Expression> groups = new ArrayList<>();
    for (Expression group : Scala.<Expression>list(aggregate.groupingExpressions())) {
      groups.add(rows.flatten(group));
    }
    // Grouping changes a value of any other type, such as -0.0, into one that equals it.
    if (!groups.stream().map(Expression::dataType).allMatch(RowLayout::canBeKey)
        || !(isHarmless || rows.hasOneRowEach(groups))) {
      throw NotALookup.between(aggregate.nodeName());
    }
    List<NamedExpression> projections = new ArrayList<>();
    for (NamedExpression result : results) {
      projections.add((NamedExpression) OneRowAggregates.replace((Expression) result));
    }
    return rows.projected(projections);
  }

  private boolean hasOneRowEach(List<Expression> groups) {
    List<Expression> fixed = new ArrayList<>(groups);
    for (Expression filter : filters) {
      if (filter instanceof EqualTo equality && equality.right() instanceof Literal) {
        fixed.add(equality.left());
      }
    }
    return table.hasUniqueKeys()
        && columns().stream()
            .filter(column -> fixed.stream().anyMatch(column::semanticEquals))
            .map(Attribute::name)
            .toList()
            .containsAll(table.lookupColumns());
  }

  private TableSide filtered(Expression condition) throws NotALookup {
    List<Expression> all = new ArrayList<>(filters);
    for (Expression conjunct : ConditionOrder.ofFilter(condition)) {
      all.add(flatten(conjunct));
    }
    return new TableSide(relation, table, all, definitions);
  }

  private TableSide projected(List<NamedExpression> projections) throws NotALookup {
    Map<ExprId, Expression> all = new HashMap<>(definitions);
    for (NamedExpression projection : projections) {
      if (projection instanceof Alias alias) {
        all.put(alias.exprId(), flatten(alias.child()));
      }
    }
    return new TableSide(relation, table, filters, all);
  }

  /** Subtracts one from the budget for each node, and stops when it is spent. */
  private static int remainingAfter(Expression expression, int budget) {
    int remaining = budget - 1;
    for (Expression child : Scala.<Expression>list(expression.children())) {
      remaining = remaining < 0 ? remaining : remainingAfter(child, remaining);
    }
    return remaining;
  }
}
