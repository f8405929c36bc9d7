package io.massmap.format.internal.part.range;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.schema.RowBatch;

/** The bounds of a batch of rows in the order of their file, for the index. */
final class Intervals {
  final long[] signatures;

  /** Whether a row is the first with its hash. */
  final boolean[] startsKey;

  final ColumnValues startColumn;

  /** In a table of points, the start again. */
  final ColumnValues endColumn;

  final boolean hasEnds;

  /** Their codes are those of the file, except while a {@link BoundDictionary} is being built. */
  final Bounds starts;

  final Bounds ends;
  private final RowBatch rows;

  /** The batch must have the range columns. */
  Intervals(RowBatch rows) {
    ColumnValues[] range = rows.columns(rows.schema().range());
    this.rows = rows;
    this.signatures = new long[rows.capacity()];
    this.startsKey = new boolean[rows.capacity()];
    this.startColumn = range[0];
    this.endColumn = range[range.length - 1];
    this.hasEnds = range.length == 2;
    this.starts = new Bounds(startColumn.type, rows.capacity());
    this.ends = hasEnds ? new Bounds(startColumn.type, rows.capacity()) : starts;
  }

  int size() {
    return rows.size();
  }

  /** Reads the bounds of the rows that the batch has now. */
  void refresh() {
    read(startColumn, starts);
    if (hasEnds) {
      read(endColumn, ends);
    }
  }

  void link(int row, IntervalLinks links) {
    if (hasEnds) {
      links.add(startsKey[row], endColumn.nulls[row], ends.codes[row]);
    }
  }

  private void read(ColumnValues column, Bounds bounds) {
    bounds.clear();
    for (int row = 0; row < size(); row++) {
      if (column.nulls[row]) {
        bounds.setLeast(row);
      } else {
        bounds.set(row, column, row);
      }
    }
  }
}
