package io.massmap.spark.internal.join;

import io.massmap.spark.internal.lookup.RowLookup;
import org.apache.spark.sql.vectorized.ColumnVector;

/**
 * Finds the neighbours in a column batch that have one integer key, as the lines of an order do.
 * Each such group is then looked up and decoded once.
 */
final class RepeatedKeys {
  /** So many rows tell whether a batch has enough groups to repay finding them. */
  private static final int SAMPLE = 32;

  /** The first place of each group, and then the number of all rows. */
  final int[] starts = new int[RowLookup.BATCH_SIZE + 1];

  /** The id of each group's first row. */
  final int[] rowIds = new int[RowLookup.BATCH_SIZE];

  private final boolean isLong;

  RepeatedKeys(boolean isLong) {
    this.isLong = isLong;
  }

  /** Returns the number of groups, or 0 if the rows are best taken one by one. */
  int find(ColumnVector keys, int[] ids, int rows) {
    int sample = Math.min(SAMPLE, rows);
    return split(keys, ids, sample) > sample * 3 / 4 ? 0 : split(keys, ids, rows);
  }

  /** A null is a group of its own. */
  private int split(ColumnVector keys, int[] ids, int rows) {
    int groups = 0;
    long previous = 0;
    boolean follows = false;
    for (int place = 0; place < rows; place++) {
      int id = ids[place];
      boolean isNull = keys.isNullAt(id);
      long key = isNull ? 0 : isLong ? keys.getLong(id) : keys.getInt(id);
      starts[groups] = place;
      rowIds[groups] = id;
      groups += follows && !isNull && key == previous ? 0 : 1;
      previous = key;
      follows = !isNull;
    }
    starts[groups] = rows;
    return groups;
  }
}
