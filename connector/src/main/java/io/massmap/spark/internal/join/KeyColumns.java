package io.massmap.spark.internal.join;

import io.massmap.spark.internal.lookup.RowLookup;
import io.massmap.spark.internal.shim.Catalyst;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** The key of a probe row: read in place if it is made of columns, and computed otherwise. */
final class KeyColumns {
  private final List<DataType> types;
  private final int[] ordinals;
  private final ExpressionInput input;
  private final @Nullable UnsafeProjection computer;

  /** Computes the key without the bounds of a range. */
  private final @Nullable UnsafeProjection keyAlone;

  private final @Nullable RepeatedKeys groups;
  private int rows;

  /** For each key that was added, the first place in the probe batch that has it. */
  final int[] places = new int[RowLookup.BATCH_SIZE];

  /** For each key, how many places from there have it. */
  final int[] repeats = new int[RowLookup.BATCH_SIZE];

  /**
   * Rows can be shared in order only if keys {@code areUnique}, so that each finds at most one row.
   *
   * @param bounds how many of the last expressions are the bounds of a range. Spark computes those
   *     only for some pairs of rows, so one that fails limits nothing, and is left to its
   *     condition.
   */
  KeyColumns(List<Expression> keys, int bounds, List<Attribute> probe, boolean areUnique) {
    this.types = keys.stream().map(Expression::dataType).toList();
    boolean isLong = types.equals(List.of(DataTypes.LongType));
    this.groups =
        areUnique && (isLong || types.equals(List.of(DataTypes.IntegerType)))
            ? new RepeatedKeys(isLong)
            : null;
    this.input = new ExpressionInput(keys, probe);
    if (keys.stream().allMatch(Attribute.class::isInstance)) {
      ordinals = keys.stream().mapToInt(key -> Catalyst.indexOf(probe, (Attribute) key)).toArray();
      computer = null;
      keyAlone = null;
    } else {
      ordinals = IntStream.range(0, keys.size()).toArray();
      computer = Catalyst.projection(keys, input.attributes());
      computer.initialize(TaskContext.getPartitionId());
      keyAlone =
          bounds == 0
              ? null
              : Catalyst.projection(keys.subList(0, keys.size() - bounds), input.attributes());
    }
  }

  List<DataType> types() {
    return types;
  }

  /** Where the key's columns are in the rows that a lookup is given. */
  int[] ordinals() {
    return ordinals;
  }

  /** How many rows of the last batch count: all, or those before one whose key failed. */
  int rows() {
    return rows;
  }

  /** Gives a lookup the keys of a batch, and returns the number of rows whose key it has taken. */
  int addTo(
      RowLookup lookup, ProbeBatch probe, @Nullable RuntimeFilter filter, DeferredFailure failure) {
    rows = probe.size();
    ColumnarBatch columns = computer == null ? probe.columns() : null;
    if (columns != null && filter != null && filter.isReady()) {
      return addSelected(lookup, columns, filter, filter.select(columns, probe.rowIds(), rows));
    }
    if (columns != null && groups != null) {
      int found = groups.find(columns.column(ordinals[0]), probe.rowIds(), probe.size());
      if (found > 0) {
        return spread(groups.starts, lookup.addKeys(columns, groups.rowIds, found, places));
      }
    }
    int count =
        columns == null
            ? addRows(lookup, probe, filter, failure)
            : lookup.addKeys(columns, probe.rowIds(), probe.size(), places);
    Arrays.fill(repeats, 0, count, 1);
    return count;
  }

  private int addSelected(
      RowLookup lookup, ColumnarBatch columns, RuntimeFilter filter, int selected) {
    int count = lookup.addKeys(columns, filter.rowIds, selected, places);
    for (int key = 0; key < count; key++) {
      places[key] = filter.places[places[key]];
      repeats[key] = 1;
    }
    return count;
  }

  /** Turns the numbers of groups into places. */
  private int spread(int[] starts, int count) {
    int taken = 0;
    for (int key = 0; key < count; key++) {
      int group = places[key];
      places[key] = starts[group];
      repeats[key] = starts[group + 1] - starts[group];
      taken += repeats[key];
    }
    return taken;
  }

  private int addRows(
      RowLookup lookup, ProbeBatch probe, @Nullable RuntimeFilter filter, DeferredFailure failure) {
    int[] rowIds = probe.rowIds();
    int count = 0;
    int place = 0;
    try {
      for (; place < probe.size(); place++) {
        if (add(lookup, probe.row(rowIds[place]), filter)) {
          places[count++] = place;
        }
      }
    } catch (Exception e) {
      failure.hold(e);
      rows = place;
    }
    return count;
  }

  private boolean add(RowLookup lookup, InternalRow row, @Nullable RuntimeFilter filter) {
    InternalRow key;
    try {
      key = computer == null ? row : computer.apply(input.of(row));
    } catch (Exception e) {
      if (keyAlone == null) {
        throw e;
      }
      return lookup.addKeyAlone(keyAlone.apply(input.of(row)));
    }
    return (filter == null || filter.passes(key)) && lookup.addKey(key);
  }
}
