package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.QueryPlanningTracker;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.LessThan;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.plans.AsOfJoinDirection$;
import org.apache.spark.sql.catalyst.plans.InnerLike;
import org.apache.spark.sql.catalyst.plans.LeftOuter$;
import org.apache.spark.sql.catalyst.plans.logical.AsOfJoin;
import org.apache.spark.sql.catalyst.plans.logical.AsOfJoin$;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import scala.Option;
import scala.runtime.BoxedUnit;

/**
 * Turns each join that has an {@link AsOfMarker} into Spark's as-of join. This waits until the
 * analyzer is done, since {@code Dataset.join} expects its plan to be a join.
 */
public final class MarkedJoins extends Rule<LogicalPlan> {
  private final SparkSession session;

  public MarkedJoins(SparkSession session) {
    this.session = session;
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (!plan.containsPattern(TreePattern.JOIN())
        && !plan.containsPattern(TreePattern.PLAN_EXPRESSION())) {
      return plan;
    }
    LogicalPlan done = plan.mapChildren(this::apply).mapExpressions(this::inSubqueries);
    return done instanceof Join join ? convert(join).orElse(join) : done;
  }

  /** Refuses a wrong use of a marker while the query is analyzed, as Spark refuses its own. */
  public void check(LogicalPlan plan) {
    if (plan.analyzed()) {
      return;
    }
    if (!(plan instanceof Join join && convert(join).isPresent())) {
      refuseMarkers(Scala.list(plan.expressions()));
    }
    Scala.<LogicalPlan>list(plan.children()).forEach(this::check);
  }

  private Expression inSubqueries(Expression expression) {
    if (!expression.containsPattern(TreePattern.PLAN_EXPRESSION())) {
      return expression;
    }
    Expression done = expression.mapChildren(this::inSubqueries);
    if (done instanceof SubqueryExpression subquery) {
      LogicalPlan query = apply(subquery.plan());
      return query.fastEquals(subquery.plan()) ? done : subquery.withNewPlan(query);
    }
    return done;
  }

  private Optional<LogicalPlan> convert(Join join) {
    List<Expression> others =
        new ArrayList<>(
            Scala.optional(join.condition()).map(Catalyst::conjuncts).orElse(List.of()));
    Optional<Expression> call =
        others.stream().filter(conjunct -> AsOfMarker.of(conjunct).isPresent()).findFirst();
    if (call.isEmpty()) {
      return Optional.empty();
    }
    AsOfMarker marker = AsOfMarker.of(call.get()).orElseThrow();
    others.remove(call.get());
    if (others.stream().anyMatch(conjunct -> AsOfMarker.of(conjunct).isPresent())) {
      throw marker.refusal("a join can have only one as-of condition");
    }
    refuseMarkers(others);
    if (!(join.joinType() instanceof InnerLike || join.joinType().equals(LeftOuter$.MODULE$))) {
      throw marker.refusal("expected an inner or left join, found " + join.joinType().sql());
    }
    AsOfRules.checkStreams(join.left(), join.right());
    AsOfJoin bare =
        marker.isNearest()
            ? nearest(join, marker, Scala.list(call.get().children()))
            : directed(join, marker, call.get().children().head());
    return Optional.of(
        Plans.copy(
            bare, join.left(), join.right(), bare.asOfCondition(), Catalyst.conjunction(others)));
  }

  private AsOfJoin nearest(Join join, AsOfMarker marker, List<Expression> operands) {
    int left = leftOperand(join, marker, operands);
    if (operands.stream().allMatch(operand -> TextAsOfJoin.isText(operand.dataType()))) {
      throw marker.refusal(
          "strings and binaries have no distance, so use " + AsOfMarker.AS_OF + " for them");
    }
    return analyzed(join, operands.get(left), operands.get(1 - left), true, "nearest");
  }

  private AsOfJoin directed(Join join, AsOfMarker marker, Expression comparison) {
    boolean isGreater =
        comparison instanceof GreaterThan || comparison instanceof GreaterThanOrEqual;
    if (!(isGreater || comparison instanceof LessThan || comparison instanceof LessThanOrEqual)) {
      throw marker.refusal("expected a comparison by <, <=, > or >=, found " + comparison.sql());
    }
    List<Expression> operands = Scala.list(comparison.children());
    int left = leftOperand(join, marker, operands);
    Expression point = operands.get(left);
    Expression value = operands.get(1 - left);
    boolean isBackward = isGreater == (left == 0);
    boolean isStrict = comparison instanceof GreaterThan || comparison instanceof LessThan;
    if (!TextAsOfJoin.isText(value.dataType())) {
      return analyzed(join, point, value, !isStrict, isBackward ? "backward" : "forward");
    }
    AsOfJoin draft =
        analyzed(
            join,
            Catalyst.integer(0),
            Catalyst.integer(0),
            !isStrict,
            isBackward ? "backward" : "forward");
    return TextAsOfJoin.ordered(
        draft,
        draft.asOfCondition().withNewChildren(Scala.seq(List.of(point, value))),
        Option.empty());
  }

  /** Returns which of two operands is the left side's, if the other is the right side's. */
  private static int leftOperand(Join join, AsOfMarker marker, List<Expression> operands) {
    refuseMarkers(operands);
    for (int left = 0; left < 2; left++) {
      if (isOf(operands.get(left), join.left()) && isOf(operands.get(1 - left), join.right())) {
        return left;
      }
    }
    throw marker.refusal(
        "it must compare a column of the left side with a column of the right side");
  }

  private static boolean isOf(Expression operand, LogicalPlan side) {
    return !operand.references().isEmpty() && operand.references().subsetOf(side.outputSet());
  }

  /** Has Spark type the distance. Empty sides stand in for the real ones, whose ids must stay. */
  private AsOfJoin analyzed(
      Join join, Expression point, Expression value, boolean allowsEqual, String direction) {
    AsOfJoin draft =
        AsOfJoin$.MODULE$.apply(
            Plans.noRows(join.left()),
            Plans.noRows(join.right()),
            point,
            value,
            Option.<Expression>empty(),
            join.joinType(),
            Option.<Expression>empty(),
            allowsEqual,
            AsOfJoinDirection$.MODULE$.apply(direction));
    return (AsOfJoin)
        session
            .sessionState()
            .analyzer()
            .executeAndCheck(draft, new QueryPlanningTracker(Option.empty()));
  }

  private static void refuseMarkers(List<Expression> expressions) {
    for (Expression expression : expressions) {
      expression.foreach(
          part -> {
            AsOfMarker.of(part)
                .ifPresent(
                    marker -> {
                      throw marker.misplaced();
                    });
            return BoxedUnit.UNIT;
          });
    }
  }
}
