package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.plan.cost.RowEstimate;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.analysis.UpdateAttributeNullability;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.Inner$;
import org.apache.spark.sql.catalyst.plans.InnerLike;
import org.apache.spark.sql.catalyst.plans.JoinType;
import org.apache.spark.sql.catalyst.plans.LeftAnti$;
import org.apache.spark.sql.catalyst.plans.LeftOuter$;
import org.apache.spark.sql.catalyst.plans.LeftSemi$;
import org.apache.spark.sql.catalyst.plans.RightOuter$;
import org.apache.spark.sql.catalyst.plans.logical.BaseEvalPython;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.dynamicpruning.PartitionPruning;
import scala.Option;

/**
 * Moves a join down one of its sides to a table, so that the table is looked up first, and the rest
 * of that side follows.
 *
 * @param isOuter whether the probe side keeps the rows that have no match
 * @param hint for the table
 */
record JoinReordering(LogicalPlan probe, boolean isOuter, Option<HintInfo> hint) {
  /**
   * A Python UDF may run for so many rows, or for twice the table's, in place of once for each row
   * of the table.
   */
  private static final double FEW_ROWS = 50_000;

  /** For a join whose table is first joined to something else. */
  static Optional<LogicalPlan> belowJoins(Join join, boolean tableIsRight) {
    return (tableIsRight ? join.right() : join.left()).exists(Join.class::isInstance)
            && !mayPrune(join, tableIsRight ? join.left() : join.right())
        ? of(join, tableIsRight, Option.empty())
        : Optional.empty();
  }

  /**
   * For a join whose table has a Python UDF above it, unless that would then run far more often.
   */
  static Optional<LogicalPlan> belowPython(JoinCandidate candidate) {
    Join join = candidate.join();
    Option<HintInfo> hint =
        candidate.tableIsRight() ? join.hint().rightHint() : join.hint().leftHint();
    // Python takes rows in batches, which leaves the input file behind.
    return candidate.tableSide().exists(BaseEvalPython.class::isInstance)
            && !ShuffleObserver.INPUT_FILE.isAbove(join)
            && (hint.isDefined()
                || RowEstimate.of(candidate.probe()).orElse(Double.POSITIVE_INFINITY)
                    <= Math.max(FEW_ROWS, 2.0 * candidate.scan().table().rows()))
        ? of(join, candidate.tableIsRight(), hint)
        : Optional.empty();
  }

  /**
   * Whether Spark might skip partitions of the probe side by the keys that the whole other side
   * has.
   */
  private static boolean mayPrune(Join join, LogicalPlan probe) {
    return Catalyst.referenced(Scala.list(probe.output()), LogicalJoins.conjuncts(join)).stream()
        .anyMatch(column -> PartitionPruning.getFilterableTableScan(column, probe).isDefined());
  }

  /** The join may have no other hint than the one that is to move with it. */
  private static Optional<LogicalPlan> of(Join join, boolean tableIsRight, Option<HintInfo> hint) {
    boolean isOuter =
        join.joinType().equals(tableIsRight ? LeftOuter$.MODULE$ : RightOuter$.MODULE$);
    LogicalPlan side = tableIsRight ? join.right() : join.left();
    JoinHint allowed =
        tableIsRight ? new JoinHint(Option.empty(), hint) : new JoinHint(hint, Option.empty());
    if (!(isOuter || join.joinType() instanceof InnerLike)
        || !join.hint().equals(allowed)
        || !side.deterministic()
        || side.isStreaming()
        || !join.condition().exists(Expression::deterministic)) {
      return Optional.empty();
    }
    return new JoinReordering(tableIsRight ? join.left() : join.right(), isOuter, hint)
        .into(side, LogicalJoins.conjuncts(join))
        .map(
            moved ->
                UpdateAttributeNullability.apply(
                    LogicalJoins.project(Scala.<Attribute>list(join.output()), moved)));
  }

  /** Returns the probe side joined to a plan, with the columns of both in any order. */
  private Optional<LogicalPlan> into(LogicalPlan plan, List<Expression> conjuncts) {
    Join direct =
        new Join(
            probe,
            plan,
            isOuter ? LeftOuter$.MODULE$ : Inner$.MODULE$,
            Catalyst.conjunction(conjuncts),
            new JoinHint(Option.empty(), hint));
    if (LogicalJoins.isTable(plan) && !plan.exists(BaseEvalPython.class::isInstance)) {
      boolean readsTable =
          conjuncts.stream()
              .anyMatch(conjunct -> !conjunct.references().subsetOf(probe.outputSet()));
      return readsTable && LogicalJoins.canLookUp(direct, true)
          ? Optional.of(direct)
          : Optional.empty();
    }
    if (plan instanceof Project project) {
      return intoProject(project, conjuncts);
    }
    if (plan instanceof Join join) {
      return intoJoin(join, true, conjuncts).or(() -> intoJoin(join, false, conjuncts));
    }
    return !isOuter && (plan instanceof Filter || plan instanceof BaseEvalPython)
        ? intoChild(plan, 0, conjuncts)
        : Optional.empty();
  }

  private Optional<LogicalPlan> intoProject(Project project, List<Expression> conjuncts) {
    List<NamedExpression> columns = Scala.list(project.projectList());
    Map<ExprId, Expression> definitions = new HashMap<>();
    for (NamedExpression column : columns) {
      if (column instanceof Alias alias) {
        definitions.put(alias.exprId(), alias.child());
      }
    }
    // Anything but a column would have a value for a row that has no match.
    if (isOuter && !definitions.values().stream().allMatch(Attribute.class::isInstance)) {
      return Optional.empty();
    }
    columns.addAll(Scala.list(probe.output()));
    return into(
            project.child(),
            conjuncts.stream().map(conjunct -> Catalyst.substitute(conjunct, definitions)).toList())
        .map(joined -> LogicalJoins.project(columns, joined));
  }

  private Optional<LogicalPlan> intoJoin(Join join, boolean intoLeft, List<Expression> conjuncts) {
    JoinType type = join.joinType();
    boolean keepsRows = type.equals(intoLeft ? LeftOuter$.MODULE$ : RightOuter$.MODULE$);
    boolean filters =
        type instanceof InnerLike
            || (intoLeft && (type.equals(LeftSemi$.MODULE$) || type.equals(LeftAnti$.MODULE$)));
    boolean commutes =
        isOuter
            ? keepsRows && matchesNoNulls(join, intoLeft ? join.left() : join.right())
            : keepsRows || filters;
    if (!commutes || (intoLeft ? join.hint().leftHint() : join.hint().rightHint()).isDefined()) {
      return Optional.empty();
    }
    return intoChild(join, intoLeft ? 0 : 1, conjuncts)
        .filter(moved -> !LogicalJoins.canLookUp(join, !intoLeft));
  }

  /**
   * The conditions that need more than that child, or that could fail on a row which the operator
   * drops, are tested above the operator.
   */
  private Optional<LogicalPlan> intoChild(
      LogicalPlan operator, int child, List<Expression> conjuncts) {
    List<LogicalPlan> children = Scala.list(operator.children());
    AttributeSet available = probe.outputSet().$plus$plus(children.get(child).outputSet());
    List<Expression> below =
        conjuncts.stream()
            .filter(conjunct -> conjunct.references().subsetOf(available) && !needsGuard(conjunct))
            .toList();
    Option<Expression> above =
        Catalyst.conjunction(
            conjuncts.stream().filter(conjunct -> !below.contains(conjunct)).toList());
    // Spark's optimizer would push a condition down again, past the joins that guard it.
    if ((isOuter && above.isDefined())
        || (operator.exists(Join.class::isInstance)
            && conjuncts.stream().anyMatch(this::needsGuard))) {
      return Optional.empty();
    }
    return into(children.get(child), below)
        .map(
            joined -> {
              children.set(child, joined);
              LogicalPlan moved = operator.withNewChildren(Scala.seq(children));
              return above.isDefined() ? new Filter(above.get(), moved) : moved;
            });
  }

  /** Spark computes the probe side's half of an equality for every row anyway. */
  private boolean needsGuard(Expression conjunct) {
    List<Expression> parts =
        conjunct instanceof EqualTo || conjunct instanceof EqualNullSafe
            ? Scala.list(conjunct.children())
            : List.of(conjunct);
    return parts.stream()
        .anyMatch(
            part ->
                Fallibility.canFail(part)
                    && !(parts.size() == 2 && part.references().subsetOf(probe.outputSet())));
  }

  /**
   * Whether a join neither matches nor fails on a row in which all of one side's columns are null.
   */
  private static boolean matchesNoNulls(Join join, LogicalPlan side) {
    List<Expression> conjuncts = LogicalJoins.conjuncts(join);
    return conjuncts.stream().noneMatch(Fallibility::canFail)
        && conjuncts.stream()
            .filter(EqualTo.class::isInstance)
            .flatMap(equality -> Scala.<Expression>list(equality.children()).stream())
            .map(operand -> operand instanceof Cast cast ? cast.child() : operand)
            .anyMatch(
                operand ->
                    operand instanceof Attribute column && side.outputSet().contains(column));
  }
}
