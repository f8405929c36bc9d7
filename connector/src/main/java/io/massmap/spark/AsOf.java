package io.massmap.spark;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.plan.AsOfRules;
import io.massmap.spark.internal.plan.TextAsOfJoin;
import io.massmap.spark.internal.shim.Sessions;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/**
 * An as-of join: each left row is joined to the closest right row. It runs as a lookup if the right
 * side is a range table and the join is on its first range column. SQL and Python use the functions
 * {@code massmap_asof} and {@code massmap_nearest} instead.
 *
 * <pre>{@code
 * AsOf.backward(trades.col("time"), quotes.col("at"))
 *     .within(expr("INTERVAL 5 SECONDS"))
 *     .join(trades, quotes, trades.col("symbol").equalTo(quotes.col("symbol")), "left");
 * }</pre>
 *
 * <p>A filter on the right side, and the join's condition, apply before the closest row is chosen.
 * Of rows that tie, any one is taken. Immutable.
 */
public final class AsOf {
  private final String direction;
  private final Column left;
  private final Column right;
  private final boolean isStrict;
  private final @Nullable Column tolerance;

  private AsOf(
      String direction, Column left, Column right, boolean isStrict, @Nullable Column tolerance) {
    this.direction = direction;
    this.left = left;
    this.right = right;
    this.isStrict = isStrict;
    this.tolerance = tolerance;
  }

  /** Matches the last row whose {@code right} is at most the left row's {@code left}. */
  public static AsOf backward(Column left, Column right) {
    return new AsOf("backward", left, right, false, null);
  }

  /** Matches the first row whose {@code right} is at least the left row's {@code left}. */
  public static AsOf forward(Column left, Column right) {
    return new AsOf("forward", left, right, false, null);
  }

  /**
   * Matches the row whose {@code right} is nearest to the left row's {@code left}, on either side.
   */
  public static AsOf nearest(Column left, Column right) {
    return new AsOf("nearest", left, right, false, null);
  }

  /** Leaves out the rows with an equal value, and those that are exactly the tolerance away. */
  public AsOf strict() {
    return new AsOf(direction, left, right, true, tolerance);
  }

  /**
   * Leaves out the rows that are further away than a constant: a number, or an interval of time.
   */
  public AsOf within(Column distance) {
    return new AsOf(direction, left, right, isStrict, distance);
  }

  /**
   * Returns the columns of both sides.
   *
   * @param condition what a pair of rows must also meet, such as equal keys; {@code lit(true)} for
   *     nothing
   * @param joinType {@code inner}, or {@code left} to keep the left rows that find none
   * @throws InvalidInputException for another type of join, for a tolerance that is not a constant,
   *     and for a tolerance or the nearest row of strings or binaries
   */
  public Dataset<Row> join(
      Dataset<Row> leftRows, Dataset<Row> rightRows, Column condition, String joinType) {
    if (!List.of("inner", "left", "leftouter")
        .contains(joinType.toLowerCase(Locale.ROOT).replace("_", ""))) {
      throw new InvalidInputException(
          "join type '" + joinType + "'",
          "an as-of join is 'inner' or 'left'; choose one of those");
    }
    checkTolerance(leftRows.sparkSession());
    AsOfRules.checkStreams(
        leftRows.queryExecution().analyzed(), rightRows.queryExecution().analyzed());
    DataType type = rightRows.select(right).schema().fields()[0].dataType();
    if (!TextAsOfJoin.isText(type)) {
      return Sessions.classic(leftRows)
          .joinAsOf(
              Sessions.classic(rightRows),
              left,
              right,
              condition,
              joinType,
              tolerance,
              !isStrict,
              direction);
    }
    if (tolerance != null || direction.equals("nearest")) {
      throw new InvalidInputException(
          "an as-of join by " + right,
          "values of type %s have no distance; go backward or forward, with no tolerance"
              .formatted(type.sql()));
    }
    boolean isBackward = direction.equals("backward");
    Column comparison =
        isBackward
            ? (isStrict ? left.gt(right) : left.geq(right))
            : (isStrict ? left.lt(right) : left.leq(right));
    return TextAsOfJoin.of(leftRows, rightRows, comparison, condition, joinType);
  }

  private void checkTolerance(SparkSession spark) {
    if (tolerance != null) {
      try {
        spark.emptyDataFrame().select(tolerance);
      } catch (Exception e) {
        // Scala throws checked exceptions without declaring them.
        throw new InvalidInputException(
            "tolerance " + tolerance,
            "it is not a constant; give a constant, or put the limit in the join's condition");
      }
    }
  }
}
