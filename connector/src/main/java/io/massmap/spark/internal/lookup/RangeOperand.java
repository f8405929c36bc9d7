package io.massmap.spark.internal.lookup;

import java.util.Optional;
import java.util.function.ToIntFunction;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.KnownFloatingPointNormalized;
import org.apache.spark.sql.catalyst.optimizer.NormalizeNaNAndZero;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * The table's side of a comparison, if it rises and falls with one of the range columns.
 *
 * @param column the position of that among the range columns
 * @param isConverted whether a cast may round or shift it
 * @param keepsOrder false if a time zone may turn back the clock
 * @param fallback what stands in for a null in the column, if anything does
 */
public record RangeOperand(
    int column,
    DataType columnType,
    boolean isConverted,
    boolean keepsOrder,
    @Nullable Expression fallback) {
  /** {@code columns} gives the position of a range column, and -1 for any other expression. */
  public static Optional<RangeOperand> of(Expression side, ToIntFunction<Expression> columns) {
    Expression bare = withoutNormalizing(side);
    int column = columns.applyAsInt(bare);
    if (column >= 0) {
      return Optional.of(new RangeOperand(column, bare.dataType(), false, true, null));
    }
    if (bare instanceof Coalesce && bare.children().size() == 2) {
      return of(bare.children().head(), columns)
          .filter(inner -> inner.fallback == null)
          .map(
              inner ->
                  new RangeOperand(
                      inner.column,
                      inner.columnType,
                      inner.isConverted,
                      inner.keepsOrder,
                      bare.children().last()));
    }
    return bare instanceof Cast cast
        ? of(cast.child(), columns)
            .flatMap(inner -> inner.cast(cast.child().dataType(), cast.dataType()))
        : Optional.empty();
  }

  /** For an equality, Spark gives each float one zero and one NaN, as the index does. */
  static Expression withoutNormalizing(Expression value) {
    return value instanceof KnownFloatingPointNormalized || value instanceof NormalizeNaNAndZero
        ? withoutNormalizing(value.children().head())
        : value;
  }

  /** A bound allows for what one cast may round, so any before that must keep every value. */
  private Optional<RangeOperand> cast(DataType from, DataType to) {
    boolean isExactNumber = from instanceof IntegralType || from instanceof DecimalType;
    boolean isLossless =
        Cast.canUpCast(from, to)
            && (isExactNumber
                ? to instanceof IntegralType || to instanceof DecimalType
                : RangeQuery.isFloating(from) && RangeQuery.isFloating(to));
    if (isLossless) {
      return isConverted ? Optional.empty() : Optional.of(this);
    }
    boolean isOrdered =
        (isExactNumber && RangeQuery.isFloating(to))
            || (from instanceof DateType && isTimestamp(to));
    return !isConverted && (isOrdered || (isTimestamp(from) && isTimestamp(to)))
        ? Optional.of(new RangeOperand(column, columnType, true, isOrdered, fallback))
        : Optional.empty();
  }

  private static boolean isTimestamp(DataType type) {
    return type instanceof TimestampType || type instanceof TimestampNTZType;
  }
}
