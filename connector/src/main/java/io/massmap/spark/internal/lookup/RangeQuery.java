package io.massmap.spark.internal.lookup;

import io.massmap.format.internal.lookup.Direction;
import io.massmap.format.internal.lookup.RangeRouter;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegralType;
import org.jspecify.annotations.Nullable;

/**
 * The bounds that select among a key's rows in a range table.
 *
 * @param bounds each takes a value that the lookup is given after the key
 * @param closest where to seek the one row that a key then gets; null for all its rows
 * @param part the only part to read, or {@link RangeRouter#NONE}
 */
public record RangeQuery(List<Bound> bounds, @Nullable Direction closest, int part)
    implements Serializable {
  /** Every row of a key, in a table of any kind. */
  public static final RangeQuery ALL = of(List.of());

  /** What a bound is to a row. A point in a table of points is a start. */
  public enum Role {
    LEAST_START(0, 1),
    GREATEST_START(0, -1),
    LEAST_END(1, 1),
    /** Limits nothing, but is what a row is to be nearest to. */
    POINT(0, 0);

    /** Which of the range columns it is about. */
    public final int column;

    /** 1 if the rows lie above it, and -1 if below. */
    public final int side;

    Role(int column, int side) {
      this.column = column;
      this.side = side;
    }
  }

  /**
   * One limit on a range column. Unless its type {@linkplain #isExact is exact} for that column,
   * the lookup also finds some rows just beyond it.
   *
   * @param admitsNull whether a row with a null in the column is found
   * @param standIn if given, such a row is found only where this value would be
   */
  public record Bound(
      Role role, DataType type, boolean isStrict, boolean admitsNull, @Nullable Literal standIn)
      implements Serializable {
    /** Shows the comparison, given the range columns and the value. */
    public String describe(List<String> columns, Object value) {
      String column = columns.get(role.column);
      if (role == Role.POINT) {
        return column + " near " + value;
      }
      String comparison =
          "%s %s%s %s"
              .formatted(
                  standIn == null ? column : "coalesce(" + column + ", " + standIn + ")",
                  role.side > 0 ? ">" : "<",
                  isStrict ? "" : "=",
                  value);
      return admitsNull && standIn == null ? comparison + " or null" : comparison;
    }
  }

  public static RangeQuery of(List<Bound> bounds) {
    return new RangeQuery(List.copyOf(bounds), null, RangeRouter.NONE);
  }

  /**
   * Whether values of one type compare with a column of another just as the index compares them.
   */
  public static boolean isExact(DataType value, DataType column) {
    if (value instanceof DecimalType one && column instanceof DecimalType other) {
      return one.scale() == other.scale()
          && (one.precision() > Decimal.MAX_LONG_DIGITS())
              == (other.precision() > Decimal.MAX_LONG_DIGITS());
    }
    return value.equals(column)
        || (value instanceof IntegralType && column instanceof IntegralType)
        || (isFloating(value) && isFloating(column));
  }

  public static boolean isFloating(DataType type) {
    return type instanceof FloatType || type instanceof DoubleType;
  }

  public RangeQuery closest(Direction direction) {
    return new RangeQuery(bounds, direction, part);
  }

  public RangeQuery inPart(int number) {
    return new RangeQuery(bounds, closest, number);
  }

  /** The position among the bounds of the one with a role, or -1. */
  public int indexOf(Role role) {
    return bounds.stream().map(Bound::role).toList().indexOf(role);
  }
}
