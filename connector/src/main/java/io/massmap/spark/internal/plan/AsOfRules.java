package io.massmap.spark.internal.plan;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.lookup.LookupScan;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.expressions.PythonUDF;
import org.apache.spark.sql.catalyst.plans.logical.Aggregate;
import org.apache.spark.sql.catalyst.plans.logical.AsOfJoin;
import org.apache.spark.sql.catalyst.plans.logical.CTERelationDef;
import org.apache.spark.sql.catalyst.plans.logical.CTERelationRef;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.Sort;
import org.apache.spark.sql.catalyst.plans.logical.Subquery;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;

/**
 * The rules that hold back as-of joins against range tables, and return to Spark those that cannot
 * be lookups.
 */
public final class AsOfRules {
  private AsOfRules() {}

  /**
   * Refuses the streams that no lookup could join. Spark's own plan has an aggregate over them,
   * which would keep its state from batch to batch.
   */
  public static void checkStreams(LogicalPlan left, LogicalPlan right) {
    if (right.isStreaming()) {
      throw new InvalidInputException(
          "as-of join", "the right side is a stream; write it to a range table, and join that");
    }
    if (left.isStreaming() && !Hold.readsRangeTable(right, Set.of())) {
      throw streamNeedsLookup("the right side is not a range table");
    }
  }

  private static InvalidInputException streamNeedsLookup(String reason) {
    return new InvalidInputException(
        "as-of join",
        "on a stream it must run as a lookup, but "
            + reason
            + "; change that, or join inside foreachBatch");
  }

  private static int streamingAggregates(LogicalPlan plan) {
    return (plan instanceof Aggregate && plan.isStreaming() ? 1 : 0)
        + Scala.<LogicalPlan>list(plan.children()).stream()
            .mapToInt(AsOfRules::streamingAggregates)
            .sum();
  }

  /** Runs after the analyzer, whose plan stays Spark's own, and before the optimizer. */
  public static final class Hold extends Rule<LogicalPlan> {
    @Override
    public LogicalPlan apply(LogicalPlan plan) {
      return plan.exists(AsOfJoin.class::isInstance) ? hold(plan, new HashSet<>()) : plan;
    }

    /** {@code ctes} has the ids of the common table expressions so far that read a range table. */
    private static LogicalPlan hold(LogicalPlan plan, Set<Long> ctes) {
      LogicalPlan done = plan.mapChildren(child -> hold(child, ctes));
      if (done instanceof CTERelationDef cte && readsRangeTable(cte, ctes)) {
        ctes.add(cte.id());
      }
      return done instanceof AsOfJoin join && readsRangeTable(join.right(), ctes)
          ? MassMapAsOfJoin.of(join).orElse(join)
          : done;
    }

    private static boolean readsRangeTable(LogicalPlan plan, Set<Long> ctes) {
      return plan.exists(
          node ->
              node instanceof DataSourceV2Relation relation
                  ? LogicalJoins.isTable(node)
                      && relation.table().properties().containsKey(Options.RANGE)
                  : node instanceof CTERelationRef reference && ctes.contains(reference.cteId()));
    }
  }

  /**
   * Does what Spark does only for its own joins: it moves a filter on the probe side below the
   * join, and drops a sort of the table.
   */
  public static final class Simplify extends Rule<LogicalPlan> {
    @Override
    public LogicalPlan apply(LogicalPlan plan) {
      LogicalPlan done = plan.mapChildren(this::apply);
      if (done instanceof MassMapAsOfJoin held) {
        return held.withNewChildren(Scala.seq(List.of(held.left(), unsorted(held.right()))));
      }
      if (!(done instanceof Filter filter
          && filter.child() instanceof MassMapAsOfJoin join
          && filter.condition().deterministic())) {
        return done;
      }
      // A condition that can fail must not see the rows that the join, or another condition, drops.
      List<Expression> above = new ArrayList<>(Catalyst.conjuncts(filter.condition()));
      List<Expression> below =
          above.stream()
              .filter(
                  conjunct ->
                      conjunct.references().subsetOf(join.left().outputSet())
                          && !Fallibility.canFail(conjunct))
              .toList();
      above.removeAll(below);
      return below.isEmpty()
          ? done
          : filtered(above, join.withChildren(filtered(below, join.left()), join.right()));
    }

    private static LogicalPlan unsorted(LogicalPlan plan) {
      if (!plan.expressions().forall(Expression::deterministic)) {
        return plan;
      }
      if (plan instanceof Sort sort) {
        return unsorted(sort.child());
      }
      return plan instanceof Project || plan instanceof Filter
          ? plan.mapChildren(Simplify::unsorted)
          : plan;
    }

    private static LogicalPlan filtered(List<Expression> conjuncts, LogicalPlan rows) {
      return conjuncts.isEmpty() ? rows : new Filter(Catalyst.conjunction(conjuncts).get(), rows);
    }
  }

  /** Runs once the table's side has its final form, and before Spark builds scans. */
  public static final class Release extends Rule<LogicalPlan> {
    private final SparkSession session;

    public Release(SparkSession session) {
      this.session = session;
    }

    @Override
    public LogicalPlan apply(LogicalPlan plan) {
      LogicalPlan done = plan.mapChildren(this::apply);
      if (!(done instanceof MassMapAsOfJoin join)) {
        return done;
      }
      try {
        if (join.expressions().exists(Release::needsOwnOperator)
            || join.right().exists(node -> node.expressions().exists(Release::needsOwnOperator))) {
          throw new NotALookup(
              "the as-of join or its table's side has a subquery or a Python function");
        }
        LogicalJoins.tryLookup(join.pairs(), true, join.asOfOrder());
        return join;
      } catch (NotALookup e) {
        return leaveToSpark(session, join, e.reason());
      }
    }

    private static boolean needsOwnOperator(Expression expression) {
      return expression.exists(part -> part instanceof PlanExpression || part instanceof PythonUDF);
    }
  }

  /**
   * Spark's node has missed the first rules, so it is optimized again, which may give it new
   * columns.
   */
  static LogicalPlan leaveToSpark(SparkSession session, MassMapAsOfJoin join, String reason) {
    // As a subquery, it may refer to common table expressions that are defined outside it.
    LogicalPlan sparks =
        session
            .sessionState()
            .optimizer()
            .execute(new Subquery(join.toSpark(), false))
            .children()
            .head();
    if (streamingAggregates(sparks) > streamingAggregates(join)) {
      throw streamNeedsLookup(reason);
    }
    for (LogicalPlan leaf : Scala.<LogicalPlan>list(sparks.collectLeaves())) {
      if (leaf instanceof DataSourceV2ScanRelation relation
          && relation.scan() instanceof LookupScan scan
          && !scan.table().rangeColumns().isEmpty()) {
        scan.planChoice().noAsOfLookup(scan.table(), reason);
      }
    }
    List<NamedExpression> columns = new ArrayList<>();
    for (Attribute wanted : Scala.<Attribute>list(join.output())) {
      Attribute given = sparks.output().apply(columns.size());
      columns.add(given.exprId().equals(wanted.exprId()) ? given : Catalyst.define(wanted, given));
    }
    return LogicalJoins.project(columns, sparks);
  }
}
