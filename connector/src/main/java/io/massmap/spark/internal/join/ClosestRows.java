package io.massmap.spark.internal.join;

import io.massmap.format.internal.lookup.Direction;
import io.massmap.format.internal.lookup.RowChooser;
import io.massmap.spark.internal.lookup.RowLookup;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BaseOrdering;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.RowOrdering;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Judges the rows that a range table offers for a batch of probe rows, by a join's conditions. */
final class ClosestRows implements RowChooser {
  private final ProbeBatch probe;
  private final KeyColumns keys;
  private final ColumnarBatch table;
  private final Conditions conditions;
  private final ExpressionInput input;
  private final UnsafeProjection distance;
  private final BaseOrdering ordering;
  private final int sign;
  private final JoinedRow pair = new JoinedRow();

  /** By key, the distance of the row that was kept. */
  private final UnsafeRow[] kept = new UnsafeRow[RowLookup.BATCH_SIZE];

  /** {@code distance} is as in {@link MassMapLookupJoin}. */
  ClosestRows(
      ProbeBatch probe,
      KeyColumns keys,
      ColumnarBatch table,
      Conditions conditions,
      List<Expression> distance,
      Direction direction,
      List<Attribute> attributes) {
    this.probe = probe;
    this.keys = keys;
    this.table = table;
    this.conditions = conditions;
    this.input = new ExpressionInput(distance, attributes);
    this.distance = Catalyst.projection(distance, input.attributes());
    this.ordering =
        RowOrdering.createNaturalAscendingOrdering(
            Scala.seq(distance.stream().map(Expression::dataType).toList()));
    this.sign = direction == Direction.BACKWARD ? -1 : 1;
  }

  @Override
  public boolean acceptsAll() {
    return conditions.isEmpty();
  }

  @Override
  public boolean accepts(int key, int row) {
    return conditions.isEmpty() || conditions.test(pairOf(key, row));
  }

  @Override
  public int compare(int key, int row) {
    return sign * Integer.signum(ordering.compare(distanceOf(key, row), kept[key]));
  }

  @Override
  public void keep(int key, int row) {
    kept[key] = distanceOf(key, row).copy();
  }

  private UnsafeRow distanceOf(int key, int row) {
    return distance.apply(input.of(pairOf(key, row)));
  }

  private InternalRow pairOf(int key, int row) {
    return pair.apply(probe.row(probe.rowIds()[keys.places[key]]), table.getRow(row));
  }
}
