package io.massmap.spark.internal.write.rowlevel;

import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.shim.Sessions;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BitwiseNot;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.CurrentRow$;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.MonotonicallyIncreasingID;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.expressions.RowFrame$;
import org.apache.spark.sql.catalyst.expressions.RowNumber;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.expressions.SpecifiedWindowFrame;
import org.apache.spark.sql.catalyst.expressions.UnboundedFollowing$;
import org.apache.spark.sql.catalyst.expressions.UnboundedPreceding$;
import org.apache.spark.sql.catalyst.expressions.WindowExpression;
import org.apache.spark.sql.catalyst.expressions.WindowSpecDefinition;
import org.apache.spark.sql.catalyst.expressions.aggregate.Count;
import org.apache.spark.sql.catalyst.plans.FullOuter$;
import org.apache.spark.sql.catalyst.plans.Inner$;
import org.apache.spark.sql.catalyst.plans.JoinType;
import org.apache.spark.sql.catalyst.plans.LeftAnti$;
import org.apache.spark.sql.catalyst.plans.LeftOuter$;
import org.apache.spark.sql.catalyst.plans.RightOuter$;
import org.apache.spark.sql.catalyst.plans.logical.Distinct;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * The join of a statement's source and target: a row for each match, and for each row without one
 * that a clause is about.
 *
 * @param clause the position of the clause that applies to a row, or null
 * @param countsAsMatch whether a second such row for the target row's key is an error
 * @param isRewritten whether the target row is to be written again even if no clause applies
 */
record RowPairs(
    LogicalPlan rows,
    Expression hasTarget,
    Expression clause,
    Expression countsAsMatch,
    Expression isRewritten) {
  private static final String ROW = "__massmap_row";

  private record Joined(
      LogicalPlan rows, Expression hasTarget, Expression hasSource, Expression clause) {
    Expression isMatch() {
      return new And(hasTarget, hasSource);
    }
  }

  static RowPairs of(Statement statement) {
    Joined joined = join(statement, statement.source, statement.target.rows(), true);
    return new RowPairs(
        joined.rows,
        joined.hasTarget,
        joined.clause,
        statement.refusesSecondMatch() ? joined.isMatch() : Literal.FalseLiteral(),
        Literal.FalseLiteral());
  }

  /**
   * For a table that keeps duplicates. A tombstone deletes all of a key's rows, so this first finds
   * the keys that the statement touches, and then takes all their rows. Both steps must see the
   * same source rows, so those are computed now.
   */
  static RowPairs ofWholeKeys(SparkSession spark, Statement statement) {
    LogicalPlan source = statement.source == null ? null : computed(spark, statement.source);
    Joined first = join(statement, source, statement.target.rows(), true);
    LogicalPlan touched =
        new Filter(
            new And(first.hasTarget, new Or(first.hasSource, new IsNotNull(first.clause))),
            first.rows);
    LogicalPlan siblings = rowsWithKeysOf(touched, statement.target);
    if (source == null) {
      Joined all = join(statement, null, siblings, false);
      return new RowPairs(
          all.rows, all.hasTarget, all.clause, Literal.FalseLiteral(), Literal.TrueLiteral());
    }
    NamedExpression id = Catalyst.named(new MonotonicallyIncreasingID(), ROW);
    Joined all = join(statement, source, Catalyst.extended(siblings, List.of(id)), false);
    // Source rows with no match have no id, and would all meet in one task.
    NamedExpression group =
        Catalyst.named(
            new Coalesce(
                Scala.<Expression>seq(
                    List.of(
                        id.toAttribute().withNullability(true),
                        new BitwiseNot(new MonotonicallyIncreasingID())))),
            ROW + "_or_source");
    NamedExpression count =
        overGroup(
            new Count(Scala.<Expression>seq(List.of(Catalyst.integer(1)))).toAggregateExpression(),
            group,
            UnboundedFollowing$.MODULE$);
    NamedExpression number = overGroup(new RowNumber(), group, CurrentRow$.MODULE$);
    return new RowPairs(
        Catalyst.extended(Catalyst.extended(all.rows, List.of(group)), List.of(count, number)),
        all.hasTarget,
        all.clause,
        statement.refusesSecondMatch()
            ? new GreaterThan(count.toAttribute(), new Literal(1L, DataTypes.LongType))
            : Literal.FalseLiteral(),
        new EqualTo(number.toAttribute(), Catalyst.integer(1)));
  }

  private static NamedExpression overGroup(
      Expression function, NamedExpression group, Expression end) {
    SortOrder any = Catalyst.ascending(group.toAttribute());
    return Catalyst.named(
        new WindowExpression(
            function,
            new WindowSpecDefinition(
                Scala.<Expression>seq(List.of(group.toAttribute())),
                Scala.seq(List.of(any)),
                new SpecifiedWindowFrame(RowFrame$.MODULE$, UnboundedPreceding$.MODULE$, end))),
        ROW + "_" + function.prettyName());
  }

  /** {@code dropsIdle} says whether the target rows that no clause can change may be left out. */
  private static Joined join(
      Statement statement, @Nullable LogicalPlan source, LogicalPlan target, boolean dropsIdle) {
    Expression yes = Literal.TrueLiteral();
    Expression no = Literal.FalseLiteral();
    if (source == null) {
      return dropsIdle
          ? new Joined(
              new Filter(statement.clauses.get(0).condition(), target),
              yes,
              no,
              Catalyst.integer(0))
          : new Joined(target, yes, no, clauseOf(statement, yes, no));
    }
    Option<Expression> on = Option.apply(statement.on);
    if (statement.onlyInserts()) {
      return new Joined(
          new Join(source, target, LeftAnti$.MODULE$, on, JoinHint.NONE()),
          no,
          yes,
          clauseOf(statement, no, yes));
    }
    boolean keepsSource = statement.has(Clause.When.NOT_MATCHED);
    boolean keepsTarget = !dropsIdle || statement.has(Clause.When.NOT_MATCHED_BY_SOURCE);
    JoinType type =
        keepsSource
            ? (keepsTarget ? FullOuter$.MODULE$ : LeftOuter$.MODULE$)
            : (keepsTarget ? RightOuter$.MODULE$ : Inner$.MODULE$);
    NamedExpression inSource = Catalyst.named(yes, "__massmap_in_source");
    NamedExpression inTarget = Catalyst.named(yes, "__massmap_in_target");
    LogicalPlan rows =
        new Join(
            Catalyst.extended(source, List.of(inSource)),
            Catalyst.extended(target, List.of(inTarget)),
            type,
            on,
            JoinHint.NONE());
    Expression hasSource = new IsNotNull(inSource.toAttribute().withNullability(true));
    Expression hasTarget = new IsNotNull(inTarget.toAttribute().withNullability(true));
    return new Joined(rows, hasTarget, hasSource, clauseOf(statement, hasTarget, hasSource));
  }

  /** A clause's own condition is evaluated only for the rows that it is about. */
  private static Expression clauseOf(
      Statement statement, Expression hasTarget, Expression hasSource) {
    Map<Clause.When, Expression> first = new EnumMap<>(Clause.When.class);
    Literal none = new Literal(null, DataTypes.IntegerType);
    for (int i = statement.clauses.size() - 1; i >= 0; i--) {
      Clause clause = statement.clauses.get(i);
      first.put(
          clause.when(),
          new If(clause.condition(), Catalyst.integer(i), first.getOrDefault(clause.when(), none)));
    }
    return new If(
        hasTarget,
        new If(
            hasSource,
            first.getOrDefault(Clause.When.MATCHED, none),
            first.getOrDefault(Clause.When.NOT_MATCHED_BY_SOURCE, none)),
        first.getOrDefault(Clause.When.NOT_MATCHED, none));
  }

  /** The target is on the left, where Spark leaves the ids of its columns as they are. */
  private static LogicalPlan rowsWithKeysOf(LogicalPlan touched, TargetRows target) {
    List<NamedExpression> keys = new ArrayList<>();
    List<Expression> equalities = new ArrayList<>();
    for (int position : target.identity()) {
      Attribute column = target.columns().get(position);
      NamedExpression key = Catalyst.named(column, "__massmap_key_" + position);
      keys.add(key);
      equalities.add(
          target.isKey(position)
              ? new EqualTo(key.toAttribute(), column)
              : new EqualNullSafe(key.toAttribute(), column));
    }
    LogicalPlan distinct = new Distinct(new Project(Scala.seq(keys), touched));
    return new Project(
        Scala.<NamedExpression>seq(target.columns()),
        new Join(
            target.rows(),
            distinct,
            Inner$.MODULE$,
            Catalyst.conjunction(equalities),
            JoinHint.NONE()));
  }

  private static LogicalPlan computed(SparkSession spark, LogicalPlan source) {
    LogicalPlan stored =
        Sessions.dataset(spark, source).localCheckpoint().queryExecution().analyzed();
    return Plans.copy(stored, source.output());
  }
}
