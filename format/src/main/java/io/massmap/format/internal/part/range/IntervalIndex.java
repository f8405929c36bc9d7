package io.massmap.format.internal.part.range;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.json.JsonObject;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The index's records, one for each row, and the walks through them. Immutable. */
final class IntervalIndex {
  static final int NONE = -1;

  final IntervalFormat format;
  final SortedColumn starts;
  private final long offset;

  /** Whether no row starts before an earlier one of its hash has ended. */
  private final boolean areApart;

  private final @Nullable StartBuckets buckets;

  IntervalIndex(Bytes file, JsonObject map, int rows) {
    this.format = IntervalFormat.read(map);
    this.offset = map.number("offset");

    this.areApart = map.get("apart", Boolean.class);
    this.starts =
        new SortedColumn(
            file,
            offset,
            format.size(),
            rows,
            map.number("samples"),
            format.startBase(),
            format.start());
    this.buckets =
        map.has("buckets")
            ? StartBuckets.read(
                file, new JsonObject(map.get("buckets", Map.class)), format.startBase())
            : null;
  }

  long recordOf(int row) {
    return offset + (long) row * format.size();
  }

  /** Moves each cursor in {@code [from, to)} to its last row whose start is at most its target. */
  void search(IndexPages pages, Cursors cursors, int from, int to) {
    System.arraycopy(cursors.last, from, cursors.high, from, to - from);
    if (buckets != null) {
      buckets.narrow(pages, cursors, from, to);
    }
    starts.search(pages, cursors, from, to);
  }

  /**
   * Does the first step of {@link #previous} for all those cursors. Where intervals do not overlap
   * it needs no branch, and nearly always shows that there is no further row.
   */
  void stepBack(IndexPages pages, Cursors cursors, int from, int to) {
    if (!areApart || format.size() > Long.BYTES) {
      for (int i = from; i < to; i++) {
        cursors.found[i] = previous(pages, cursors, i);
      }
      return;
    }
    int[] at = cursors.at;
    long[] records = cursors.words;
    for (int i = from; i < to; i++) {
      records[i] = recordOf(at[i]);
    }
    pages.getAll(records, from, to, IndexPages.NEVER);
    noteEnds(cursors, from, to);
    long base = format.startBase();
    long mask = format.start().mask();
    for (int i = from; i < to; i++) {
      long start = base + (records[i] & mask);
      int isOver =
          ((at[i] - cursors.first[i]) >> 31) | SortedColumn.isLess(start, cursors.leastStarts[i]);
      cursors.found[i] |= isOver;
      at[i] = (at[i] - 1) | isOver | SortedColumn.isLess(start, cursors.leastEnds[i]);
    }
  }

  /**
   * Gives each cursor its row if it admits the end in the record that has been read, and else none.
   */
  private void noteEnds(Cursors cursors, int from, int to) {
    long base = format.endBase();
    int endShift = format.end().offset();
    long endMask = format.end().mask();
    long openMask = format.open().mask() << format.open().offset();
    for (int i = from; i < to; i++) {
      long record = cursors.words[i];
      int isShort =
          SortedColumn.isLess(base + (record >>> endShift & endMask), cursors.leastEnds[i]);
      // Only a hash's last row can be open, so any link is to the row itself.
      int isOpen = -Long.bitCount(record & openMask);
      int kind = (RangeProbes.NULL_ENDS & isOpen) | (RangeProbes.ENDS & ~(isOpen | isShort));
      cursors.found[i] = cursors.at[i] | (((cursors.admits[i] & kind) - 1) >> 31);
    }
  }

  /** Returns a cursor's next row, going towards earlier starts; or {@link #NONE}. */
  int previous(IndexPages pages, Cursors cursors, int place) {
    int row = cursors.at[place];
    int first = cursors.first[place];
    if (row >= first && asksForEnds(cursors, place)) {
      int admits = cursors.admits[place];
      int closed =
          (admits & RangeProbes.ENDS) == 0
              ? NONE
              : lastReaching(pages, row, first, cursors.leastEnds[place]);
      row =
          closed == row || (admits & RangeProbes.NULL_ENDS) == 0
              ? closed
              : Math.max(closed, lastOpen(pages, row));
    }
    long least = cursors.leastStarts[place];
    if (row < first || (least != Long.MIN_VALUE && starts.get(pages, row) < least)) {
      row = NONE;
    }
    cursors.at[place] = row - 1;
    return row;
  }

  /** The same towards later starts. No link leads that way, so it tries each row. */
  int following(IndexPages pages, Cursors cursors, int place) {
    while (cursors.at[place] <= cursors.last[place]
        && starts.get(pages, cursors.at[place]) <= cursors.greatestStarts[place]) {
      int row = cursors.at[place]++;
      int kind =
          isOpen(pages, row)
              ? RangeProbes.NULL_ENDS
              : endOf(pages, row) >= cursors.leastEnds[place] ? RangeProbes.ENDS : 0;
      if (!asksForEnds(cursors, place) || (cursors.admits[place] & kind) != 0) {
        return row;
      }
    }
    return NONE;
  }

  long endOf(IndexPages pages, int row) {
    return format.endBase() + pages.get(recordOf(row), format.end());
  }

  private boolean isOpen(IndexPages pages, int row) {
    return pages.get(recordOf(row), format.open()) == 1;
  }

  private static boolean asksForEnds(Cursors cursors, int place) {
    return cursors.leastEnds[place] != Long.MIN_VALUE
        || (~cursors.admits[place] & (RangeProbes.ENDS | RangeProbes.NULL_ENDS)) != 0;
  }

  /** The last row from {@code first} to {@code from} whose end is at least some value. */
  private int lastReaching(IndexPages pages, int from, int first, long leastEnd) {
    int row = from;
    while (endOf(pages, row) < leastEnd || isOpen(pages, row)) {
      int parent = (int) pages.get(recordOf(row), format.parent());
      if (parent == 0 || row - parent < first) {
        return NONE;
      }
      int skip = (int) pages.get(recordOf(row), format.skip());
      row -=
          skip != 0 && row - skip >= first && endOf(pages, row - skip) < leastEnd ? skip : parent;
    }
    return row;
  }

  private int lastOpen(IndexPages pages, int from) {
    int distance = (int) pages.get(recordOf(from), format.open());
    return distance == 0 ? NONE : from + 1 - distance;
  }
}
