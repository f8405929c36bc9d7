package io.massmap.spark.internal.lookup;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GreaterThan;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.LessThan;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Or;

/**
 * The bounds that some conditions put on a table's range columns. The first for each role counts.
 */
public final class RangeMatch {
  private final ToIntFunction<Expression> columns;
  private final Predicate<Expression> isGiven;
  private final List<RangeQuery.Bound> bounds = new ArrayList<>();
  private final List<Expression> values = new ArrayList<>();
  private final List<Expression> settled = new ArrayList<>();

  /**
   * Reads conditions that must all hold.
   *
   * @param columns gives the position of a range column, and -1 for any other expression
   * @param isGiven whether an expression is known before the lookup
   */
  public RangeMatch(
      List<Expression> conditions,
      ToIntFunction<Expression> columns,
      Predicate<Expression> isGiven) {
    this.columns = columns;
    this.isGiven = isGiven;
    for (Expression condition : conditions) {
      if (take(condition)) {
        settled.add(condition);
      }
    }
    for (Expression condition : conditions) {
      if (condition instanceof IsNotNull test && refusesNulls(test.child())) {
        settled.add(condition);
      }
    }
  }

  public RangeQuery query() {
    return RangeQuery.of(bounds);
  }

  /** The value of each bound. */
  public List<Expression> values() {
    return values;
  }

  /** The conditions that every row which the lookup finds meets. */
  public List<Expression> settled() {
    return settled;
  }

  /** Returns whether the bounds that it adds say all that the condition does. */
  private boolean take(Expression condition) {
    if (condition instanceof Or or) {
      return takeOrNull(or.left(), or.right()) || takeOrNull(or.right(), or.left());
    }
    return condition instanceof BinaryComparison comparison && take(comparison, -1);
  }

  private boolean takeOrNull(Expression condition, Expression other) {
    int column = other instanceof IsNull test ? columns.applyAsInt(test.child()) : -1;
    return column >= 0
        && condition instanceof BinaryComparison comparison
        && take(comparison, column);
  }

  /** {@code openColumn} is the column whose nulls pass too, or -1. */
  private boolean take(BinaryComparison comparison, int openColumn) {
    if (comparison instanceof EqualNullSafe) {
      return false;
    }
    boolean isStrict = comparison instanceof LessThan || comparison instanceof GreaterThan;
    int side =
        comparison instanceof EqualTo
            ? 0
            : comparison instanceof LessThan || comparison instanceof LessThanOrEqual ? -1 : 1;
    return isGiven.test(comparison.right())
        ? take(comparison.left(), side, isStrict, comparison.right(), openColumn)
        : isGiven.test(comparison.left())
            && take(comparison.right(), -side, isStrict, comparison.left(), openColumn);
  }

  /**
   * {@code side} says on which side of the value the table's expression must lie, or is 0 for an
   * equality.
   */
  private boolean take(
      Expression tableSide, int side, boolean isStrict, Expression given, int openColumn) {
    RangeOperand operand = RangeOperand.of(tableSide, columns).orElse(null);
    if (operand == null
        || (openColumn >= 0 && openColumn != operand.column())
        || !tableSide.dataType().equals(given.dataType())) {
      return false;
    }
    Expression value = asStored(given, operand);
    boolean isExact = RangeQuery.isExact(value.dataType(), operand.columnType());
    boolean admitsNull = openColumn >= 0 || operand.fallback() != null;
    Literal standIn =
        openColumn < 0
                && operand.fallback() instanceof Literal literal
                && literal.value() != null
                && isExact
                && RangeQuery.isExact(literal.dataType(), operand.columnType())
            ? literal
            : null;
    int taken = 0;
    for (RangeQuery.Role role : RangeQuery.Role.values()) {
      // The index has the null starts before the others, where no least start can leave them in.
      if (role.column == operand.column()
          && role.side != 0
          && role.side != -side
          && query().indexOf(role) < 0
          && !(admitsNull && role == RangeQuery.Role.LEAST_START)) {
        bounds.add(
            new RangeQuery.Bound(role, value.dataType(), isStrict && isExact, admitsNull, standIn));
        values.add(value);
        taken++;
      }
    }
    return taken == (side == 0 ? 2 : 1)
        && isExact
        && (openColumn >= 0 || !admitsNull || standIn != null);
  }

  /** Leaves out a cast that changes nothing for the index, so that a column is read in place. */
  public static Expression asStored(Expression given, RangeOperand operand) {
    Expression value = RangeOperand.withoutNormalizing(given);
    return value instanceof Cast cast
            && !operand.isConverted()
            && Cast.canUpCast(cast.child().dataType(), cast.dataType())
            && RangeQuery.isExact(cast.child().dataType(), cast.dataType())
        ? asStored(cast.child(), operand)
        : value;
  }

  private boolean refusesNulls(Expression tested) {
    int column = columns.applyAsInt(tested);
    return bounds.stream().anyMatch(bound -> bound.role().column == column && !bound.admitsNull());
  }
}
