package io.massmap.format.internal.part.range;

import java.util.Arrays;

/**
 * Works out, for each interval of a key in the order of their starts, how far back the earlier ones
 * are that may reach further than it does. A search follows these links, and so passes over any
 * number of intervals that end too soon.
 */
final class IntervalLinks {
  /** To the nearest earlier row with a greater end, or 0. A null end counts as the least. */
  int parent;

  /** To a further ancestor, or 0. These make a skew-binary list, which is climbed in log time. */
  int skip;

  /** To the nearest row with a null end, this one included, plus 1; or 0. */
  int open;

  // The ancestors of the next row, with ever smaller ends.
  private long[] ends = new long[16];
  private int[] rows = new int[16];
  private int[] skipDepths = new int[16];
  private int depth;
  private int row;

  /** Adds the next row, and sets its links. */
  void add(boolean startsKey, boolean isNull, long end) {
    if (startsKey) {
      depth = 0;
      open = 0;
    }
    row++;
    open = isNull ? 1 : open == 0 ? 0 : open + 1;
    while (!isNull && depth > 0 && ends[depth - 1] <= end) {
      depth--;
    }
    parent = depth == 0 ? 0 : row - rows[depth - 1];
    skip = 0;
    if (!isNull) {
      push(end);
    }
  }

  private void push(long end) {
    if (depth == ends.length) {
      ends = Arrays.copyOf(ends, 2 * depth);
      rows = Arrays.copyOf(rows, 2 * depth);
      skipDepths = Arrays.copyOf(skipDepths, 2 * depth);
    }
    int above = Math.max(0, depth - 1);
    int once = skipDepths[above];
    int twice = skipDepths[once];
    skipDepths[depth] = above - once == once - twice ? twice : above;
    skip = skipDepths[depth] == above ? 0 : row - rows[skipDepths[depth]];
    ends[depth] = end;
    rows[depth++] = row;
  }
}
