package io.massmap.spark.internal.plan;

import io.massmap.format.internal.lookup.Direction;
import io.massmap.spark.internal.shim.BinaryLogicalPlan;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.GreaterThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.plans.InnerLike;
import org.apache.spark.sql.catalyst.plans.JoinType;
import org.apache.spark.sql.catalyst.plans.LeftOuter$;
import org.apache.spark.sql.catalyst.plans.logical.AsOfJoin;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import scala.Option;
import scala.collection.Seq;

/**
 * Holds an as-of join against a range table while Spark optimizes the query. Spark's own node would
 * be turned into a join and an aggregate before any rule of ours could see it.
 */
public final class MassMapAsOfJoin extends BinaryLogicalPlan {
  private static final long serialVersionUID = 1;

  /** How many arguments of Spark's node come before the {@link #others}. */
  private static final int KNOWN_ARGUMENTS = 6;

  private final LogicalPlan left;
  private final LogicalPlan right;
  private final Expression asOfCondition;
  private final Option<Expression> condition;
  private final JoinType joinType;
  private final Expression gap;

  /** The other arguments of Spark's node, which differ from release to release. */
  private final Seq<Object> others;

  private final Direction direction;
  private final Expression point;
  private final Expression operand;

  /** See {@link AsOfOrder}. Spark copies a node through its public constructor. */
  public MassMapAsOfJoin(
      LogicalPlan left,
      LogicalPlan right,
      Expression asOfCondition,
      Option<Expression> condition,
      JoinType joinType,
      Expression gap,
      Seq<Object> others,
      Direction direction,
      Expression point,
      Expression operand) {
    this.left = left;
    this.right = right;
    this.asOfCondition = asOfCondition;
    this.condition = condition;
    this.joinType = joinType;
    this.gap = gap;
    this.others = others;
    this.direction = direction;
    this.point = point;
    this.operand = operand;
  }

  /** Spark's node does not keep its direction, which shows only in the form of its expressions. */
  static Optional<LogicalPlan> of(AsOfJoin join) {
    Expression gap = join.orderExpression();
    boolean isNearest =
        gap instanceof If choice
            && choice.predicate() instanceof GreaterThan
            && !choice.trueValue().foldable();
    Expression first =
        isNearest ? gap.children().head() : Catalyst.conjuncts(join.asOfCondition()).get(0);
    if (!(first instanceof BinaryComparison comparison)
        || first instanceof EqualTo
        || !comparison.left().references().subsetOf(join.left().outputSet())
        || !comparison.right().references().subsetOf(join.right().outputSet())
        || !(join.joinType() instanceof InnerLike || join.joinType().equals(LeftOuter$.MODULE$))) {
      return Optional.empty();
    }
    Direction direction =
        isNearest
            ? Direction.NEAREST
            : first instanceof GreaterThan || first instanceof GreaterThanOrEqual
                ? Direction.BACKWARD
                : Direction.FORWARD;
    List<Object> others =
        IntStream.range(KNOWN_ARGUMENTS, join.productArity())
            .mapToObj(join::productElement)
            .toList();
    return Optional.of(
        new MassMapAsOfJoin(
            join.left(),
            join.right(),
            join.asOfCondition(),
            join.condition(),
            join.joinType(),
            gap,
            Scala.seq(others),
            direction,
            comparison.left(),
            comparison.right()));
  }

  /** Spark's own node again. */
  AsOfJoin toSpark() {
    Object[] arguments =
        Stream.concat(
                arguments().stream().limit(KNOWN_ARGUMENTS), Scala.<Object>list(others).stream())
            .toArray();
    try {
      return (AsOfJoin) AsOfJoin.class.getConstructors()[0].newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This Spark has another AsOfJoin", e);
    }
  }

  /** The join of all the pairs among which the closest are chosen. */
  Join pairs() {
    Expression all =
        condition.isDefined() ? new And(asOfCondition, condition.get()) : asOfCondition;
    Join join = new Join(left, right, joinType, Option.apply(all), JoinHint.NONE());
    join.copyTagsFrom(this);
    return join;
  }

  AsOfOrder asOfOrder() {
    return new AsOfOrder(direction, point, operand, gap);
  }

  @Override
  public LogicalPlan left() {
    return left;
  }

  @Override
  public LogicalPlan right() {
    return right;
  }

  @Override
  protected LogicalPlan withChildren(LogicalPlan newLeft, LogicalPlan newRight) {
    return new MassMapAsOfJoin(
        newLeft,
        newRight,
        asOfCondition,
        condition,
        joinType,
        gap,
        others,
        direction,
        point,
        operand);
  }

  @Override
  protected List<Object> arguments() {
    return List.of(
        left, right, asOfCondition, condition, joinType, gap, others, direction, point, operand);
  }

  @Override
  public scala.collection.immutable.List<Attribute> output() {
    return pairs().output().toList();
  }

  @Override
  public scala.collection.Iterator<Object> stringArgs() {
    return Scala.<Object>seq(List.of(joinType, direction, asOfCondition, condition)).iterator();
  }
}
