package io.massmap.spark.internal.join;

import io.massmap.spark.internal.lookup.RowLookup;
import io.massmap.spark.internal.shim.Catalyst;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Gives the key of a probe row: in place if it is made of columns, and computed otherwise. */
final class KeyColumns {
  private final List<DataType> types;
  private final int[] ordinals;
  private final ExpressionInput input;
  private final @Nullable UnsafeProjection computer;

  KeyColumns(List<Expression> keys, List<Attribute> probe) {
    this.types = keys.stream().map(Expression::dataType).toList();
    this.input = new ExpressionInput(keys, probe);
    if (keys.stream().allMatch(Attribute.class::isInstance)) {
      ordinals = keys.stream().mapToInt(key -> Catalyst.indexOf(probe, (Attribute) key)).toArray();
      computer = null;
    } else {
      ordinals = IntStream.range(0, keys.size()).toArray();
      computer = Catalyst.projection(keys, input.attributes());
      computer.initialize(TaskContext.getPartitionId());
    }
  }

  List<DataType> types() {
    return types;
  }

  /** Where the key's columns are in the rows that a lookup is given. */
  int[] ordinals() {
    return ordinals;
  }

  /**
   * Gives a lookup the keys of a batch, notes the place of each that it takes, and counts those.
   */
  int addTo(RowLookup lookup, ProbeBatch probe, int[] places) {
    int[] rowIds = probe.rowIds();
    int rows = probe.size();
    ColumnarBatch columns = probe.columns();
    if (computer == null && columns != null) {
      return lookup.addKeys(columns, rowIds, rows, places);
    }
    int count = 0;
    for (int place = 0; place < rows; place++) {
      InternalRow row = probe.row(rowIds[place]);
      if (lookup.addKey(computer == null ? row : computer.apply(input.of(row)))) {
        places[count++] = place;
      }
    }
    return count;
  }
}
