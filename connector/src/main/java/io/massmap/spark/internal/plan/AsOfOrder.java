package io.massmap.spark.internal.plan;

import io.massmap.format.internal.lookup.Direction;
import io.massmap.spark.internal.lookup.RangeMatch;
import io.massmap.spark.internal.lookup.RangeOperand;
import io.massmap.spark.internal.lookup.RangeQuery;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.RowOrdering;

/**
 * The order in which an as-of join prefers a probe row's matches.
 *
 * @param point the probe side's operand
 * @param operand the table's
 * @param gap Spark's measure of how far apart those are
 */
record AsOfOrder(Direction direction, Expression point, Expression operand, Expression gap) {
  /** Returns what orders the matches, having given the key any point that the lookup needs. */
  Expression distance(TableSide table, KeyConditions key) throws NotALookup {
    Expression flat = table.flatten(operand);
    RangeOperand start =
        RangeOperand.of(flat, table::rangeColumnOf)
            .filter(found -> found.column() == 0 && found.keepsOrder() && found.fallback() == null)
            .orElseThrow(
                () ->
                    new NotALookup(
                        "the as-of join goes by %s, and not by the table's first range column as it is stored"
                            .formatted(flat.sql())));
    if (direction != Direction.NEAREST) {
      return flat;
    }
    Expression stored = RangeMatch.asStored(table.flatten(point), start);
    if (!RangeQuery.isExact(stored.dataType(), start.columnType())
        || !RowOrdering.isOrderable(gap.dataType())) {
      throw new NotALookup(
          "the nearest row needs both sides in the range's type, %s"
              .formatted(start.columnType().sql()));
    }

    key.addPoint(stored);
    return table.flatten(gap);
  }
}
