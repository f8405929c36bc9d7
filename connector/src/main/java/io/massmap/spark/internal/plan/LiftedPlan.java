package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.LeafExpression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback;
import org.apache.spark.sql.catalyst.optimizer.BuildLeft$;
import org.apache.spark.sql.catalyst.optimizer.BuildSide;
import org.apache.spark.sql.execution.BaseLimitExec;
import org.apache.spark.sql.execution.CodegenSupport;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SampleExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.UnionExec;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.execution.aggregate.BaseAggregateExec;
import org.apache.spark.sql.execution.aggregate.HashAggregateExec;
import org.apache.spark.sql.execution.aggregate.SortAggregateExec;
import org.apache.spark.sql.execution.joins.BroadcastHashJoinExec;
import org.apache.spark.sql.execution.joins.BroadcastNestedLoopJoinExec;

/**
 * A probe side without the computed columns that could fail, but with their inputs.
 *
 * <p>Spark's generated code computes a column only where an operator first uses it, so never for a
 * row that a join drops. A lookup join takes whole rows from its probe side, and gets the same
 * effect by computing such columns above itself.
 *
 * @param definitions each column that was taken out, in terms of the plan's output
 */
record LiftedPlan(SparkPlan plan, Map<ExprId, Expression> definitions) {
  /** The columns in {@code used} are needed for every row anyway, and therefore stay. */
  static LiftedPlan of(SparkPlan plan, AttributeSet used) {
    if (!generatesCode(plan)) {
      return unchanged(plan);
    }
    if (plan instanceof ProjectExec project) {
      return ofProject(project, used);
    }
    // With no grouping, Spark computes the one row's results at once.
    if ((plan instanceof HashAggregateExec || plan instanceof SortAggregateExec)
        && ((BaseAggregateExec) plan).groupingExpressions().nonEmpty()) {
      return ofResults(
          Scala.list(((BaseAggregateExec) plan).resultExpressions()),
          used,
          Map.of(),
          results -> withResults(plan, results));
    }
    if (plan instanceof FilterExec || plan instanceof BaseLimitExec || plan instanceof SampleExec) {
      return through(plan, 0, used);
    }
    if (plan instanceof BroadcastHashJoinExec join) {
      return through(plan, streamedChild(join.buildSide()), used);
    }
    if (plan instanceof BroadcastNestedLoopJoinExec join) {
      return through(plan, streamedChild(join.buildSide()), used);
    }
    return plan instanceof UnionExec ? LiftedUnion.of(plan, used) : unchanged(plan);
  }

  static LiftedPlan unchanged(SparkPlan plan) {
    return new LiftedPlan(plan, Map.of());
  }

  /** What a column of the original plan now is. */
  Expression valueOf(Expression expression) {
    return Catalyst.substitute(expression, definitions);
  }

  private static LiftedPlan ofProject(ProjectExec project, AttributeSet used) {
    List<NamedExpression> results = Scala.list(project.projectList());
    AttributeSet usedBelow = project.usedInputs();
    for (NamedExpression result : results) {
      if (stays(result, used)) {
        usedBelow = usedBelow.$plus$plus(((Expression) result).references());
      }
    }
    LiftedPlan below = of(project.child(), usedBelow);
    return ofResults(
        results,
        used,
        below.definitions,
        kept -> {
          SparkPlan copy = new ProjectExec(Scala.seq(kept), below.plan);
          copy.copyTagsFrom(project);
          return copy;
        });
  }

  private static LiftedPlan ofResults(
      List<NamedExpression> results,
      AttributeSet used,
      Map<ExprId, Expression> liftedBelow,
      Function<List<NamedExpression>, SparkPlan> operator) {
    Map<ExprId, Expression> definitions = new HashMap<>();
    List<NamedExpression> kept = new ArrayList<>();
    List<Attribute> inputs = new ArrayList<>();
    for (NamedExpression result : results) {
      Expression value = result instanceof Alias alias ? alias.child() : (Expression) result;
      Expression whole = Catalyst.substitute(value, liftedBelow);
      if (!stays(result, used) && Fallibility.canFail(whole)) {
        definitions.put(result.exprId(), whole);
        inputs.addAll(Scala.list(whole.references().toSeq()));
      } else {
        kept.add(result);
      }
    }
    for (Attribute input : inputs) {
      if (kept.stream().noneMatch(result -> result.exprId().equals(input.exprId()))) {
        kept.add(input);
      }
    }
    return new LiftedPlan(operator.apply(kept), definitions);
  }

  private static boolean stays(NamedExpression result, AttributeSet used) {
    return used.contains(result) || !((Expression) result).deterministic();
  }

  /** For an operator that passes on every column of one child. */
  private static LiftedPlan through(SparkPlan plan, int child, AttributeSet used) {
    List<SparkPlan> children = Scala.list(plan.children());
    LiftedPlan below = of(children.get(child), used.$plus$plus(plan.references()));
    children.set(child, below.plan);
    return new LiftedPlan(plan.withNewChildren(Scala.seq(children)), below.definitions);
  }

  private static int streamedChild(BuildSide build) {
    return build.equals(BuildLeft$.MODULE$) ? 1 : 0;
  }

  /** An aggregate's constructor differs between Sparks, but always ends in results and child. */
  private static SparkPlan withResults(SparkPlan aggregate, List<NamedExpression> results) {
    int position = aggregate.productArity() - 2;
    return Plans.copyWith(
        aggregate, i -> i == position ? Scala.seq(results) : aggregate.productElement(i));
  }

  /** Spark's own test. An operator that fails it computes all its columns for every row. */
  private static boolean generatesCode(SparkPlan plan) {
    return plan.conf().wholeStageEnabled()
        && plan instanceof CodegenSupport generating
        && generating.supportCodegen()
        && !plan.expressions().exists(expression -> expression.exists(LiftedPlan::isInterpreted))
        && !isTooWide(plan)
        && !plan.children().exists(LiftedPlan::isTooWide);
  }

  private static boolean isInterpreted(Expression expression) {
    return expression instanceof CodegenFallback && !(expression instanceof LeafExpression);
  }

  private static boolean isTooWide(SparkPlan plan) {
    return WholeStageCodegenExec.isTooManyFields(plan.conf(), plan.schema());
  }
}
