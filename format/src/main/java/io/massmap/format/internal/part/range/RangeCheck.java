package io.massmap.format.internal.part.range;

import io.massmap.format.Problem;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.part.RangeExtent;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import java.util.Arrays;
import java.util.List;

/** Reads every row of a file, and reports where its index or its table would not lead to it. */
public final class RangeCheck {
  private static final int BATCH_SIZE = 256;

  private RangeCheck() {}

  /** Counts the rows that lie outside their part, or beyond what the manifest says of the file. */
  public static List<Problem> ofPlacement(
      Part file, Schema schema, KeyHasher hasher, Splits splits, int part, RangeExtent reach) {
    RowBatch rows = new RowBatch(schema, schema.columns(), BATCH_SIZE);
    StoredStarts stored = new StoredStarts(hasher.type(), rows);
    Intervals intervals = new Intervals(rows);
    Bounds end = new Bounds(intervals.endColumn.type, 1);
    end.setHex(0, reach.end());
    Probes keys = new Probes();
    long misplaced = 0;
    for (RowStream scan = file.scan(0, file.positions(), rows); scan.next(); ) {
      keys.route(stored.probes().keys, hasher);
      intervals.refresh();
      for (int row = 0; row < rows.size(); row++) {
        boolean isWithin =
            intervals.endColumn.nulls[row]
                ? reach.isOpen()
                : intervals.ends.compare(row, end, 0) <= 0;
        misplaced +=
            isWithin && splits.partOf(keys.hashes[row], intervals.starts, row) == part ? 0 : 1;
      }
    }
    return misplaced == 0
        ? List.of()
        : List.of(
            Problem.of(
                "ranges", misplaced + " are not in the part where a lookup would look for them"));
  }

  /** Searches for each row by its own key and bounds, and works out its links again. */
  static List<Problem> ofIndex(RangePart file, Schema schema, KeyHasher hasher) {
    RowBatch rows = new RowBatch(schema, schema.columns(), BATCH_SIZE);
    StoredStarts stored = new StoredStarts(hasher.type(), rows);
    Intervals intervals = new Intervals(rows);
    IntervalIndex index = file.index.intervals();
    IndexPages pages = file.newPages();
    Cursors cursors = new Cursors(BATCH_SIZE);
    Arrays.setAll(cursors.keys, row -> row);
    int[] parts = new int[BATCH_SIZE];
    IntervalLinks links = new IntervalLinks();
    long sound = 0;
    for (RowStream scan = file.scan(0, file.positions(), rows); scan.next(); pages.release()) {
      RangeProbes probes = stored.probes();
      for (int row = 0; row < rows.size(); row++) {
        // With null starts admitted, a cursor's first row is that of its key.
        probes.admits[row] |= RangeProbes.NULL_STARTS;
        if (intervals.hasEnds && !intervals.endColumn.nulls[row]) {
          probes.leastEnds.set(row, intervals.endColumn, row);
        }
      }
      probes.keys.hash(hasher, cursors.words, parts);
      file.index.locate(pages, probes, false, cursors, 0, rows.size());
      for (int row = 0; row < rows.size(); row++) {
        int position = rows.keyNumbers[row];
        boolean isNull = intervals.endColumn.nulls[row];
        if (intervals.hasEnds) {
          links.add(position == cursors.first[row], isNull, index.endOf(pages, position));
        }
        boolean isFound =
            cursors.first[row] <= position
                && position <= cursors.at[row]
                && (intervals.startColumn.nulls[row]
                    || index.starts.get(pages, position) == cursors.greatestStarts[row])
                && (!intervals.hasEnds
                    || isNull
                    || hasEnd(file.index, pages, position, cursors.leastEnds[row]));
        sound += isFound && hasLinks(index, pages, position, links) ? 1 : 0;
      }
    }
    return sound == file.rows()
        ? List.of()
        : List.of(
            Problem.of("index", "it does not lead to " + (file.rows() - sound) + " of the rows"));
  }

  /** A dictionary gives the least of all codes for its first rank. */
  private static boolean hasEnd(RangeIndex index, IndexPages pages, int row, long end) {
    return index.intervals().endOf(pages, row) == (index.bounds() == null ? end : Math.max(0, end));
  }

  private static boolean hasLinks(
      IntervalIndex index, IndexPages pages, int row, IntervalLinks links) {
    long record = index.recordOf(row);
    return pages.get(record, index.format.parent()) == links.parent
        && pages.get(record, index.format.skip()) == links.skip
        && pages.get(record, index.format.open()) == links.open;
  }
}
