package io.massmap.format.internal.part.packed.encoding;

import java.util.Arrays;

/** Chooses, from the lengths of a column's values, how many bytes of a row they get. */
final class InlineWidth {
  /** Past two cache lines, a value in its row is no faster than one elsewhere. */
  static final int MAX = 128;

  /** How many bytes of file it is worth to spare a value the second cache miss. */
  private static final int MISS_COST = 64;

  /** By length. The last is for all that are longer than any area, whatever prefix they lose. */
  private final long[] counts = new long[MAX + InlineBytes.MAX_PREFIX + 2];

  private long bytes;

  /**
   * A width, with what follows from it.
   *
   * @param greatestCode see {@link InlineBytes}
   * @param size the bytes for each value, in its row or not
   */
  record Choice(int width, int greatestCode, double size) {}

  void add(int length) {
    counts[Math.min(length, counts.length - 1)]++;
    bytes += length;
  }

  /**
   * Returns the cheapest width for values that lose a prefix.
   *
   * @param rowsPerValue counts the nulls too, which take the width and never overflow
   * @param isSample whether there are other values, which may have any length
   */
  Choice choose(int prefix, double rowsPerValue, boolean isSample) {
    long values = Arrays.stream(counts).sum();
    long longer = values;
    long longerBytes = bytes - prefix * values;
    int shortest = 0;
    while (values > 0 && counts[prefix + shortest] == 0) {
      shortest++;
    }
    Choice best = new Choice(0, 0, 0);
    double leastCost = Double.MAX_VALUE;
    for (int width = 0; width <= MAX && values > 0; width++) {
      longer -= counts[prefix + width];
      longerBytes -= counts[prefix + width] * width;
      boolean overflows = longer > 0 || isSample;
      double size = width * rowsPerValue + (double) longerBytes / values;
      double cost = size + (double) MISS_COST * longer / values;
      if (cost < leastCost && (!overflows || width >= InlineBytes.POINTER_SIZE)) {
        leastCost = cost;
        best = new Choice(width, overflows ? width + 1 : width - shortest, size);
      }
    }
    return best;
  }
}
