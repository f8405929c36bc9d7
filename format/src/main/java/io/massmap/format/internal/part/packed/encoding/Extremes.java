package io.massmap.format.internal.part.packed.encoding;

import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;

/** A column's least and greatest few numbers, to find outliers such as a date in the year 9999. */
final class Extremes {
  private static final int KEPT = 16;

  private final TreeSet<Long> lowest = new TreeSet<>();
  private final TreeSet<Long> highest = new TreeSet<>();

  /** A number between these is not among the extremes. */
  private long low = Long.MAX_VALUE;

  private long high = Long.MIN_VALUE;

  /** Leaves out so many of the lowest and highest numbers, so that the codes have a width. */
  record Trim(int lows, int highs, int width) {}

  void observe(long value) {
    if (value < low || lowest.size() < KEPT) {
      lowest.add(value);
      if (lowest.size() > KEPT) {
        lowest.pollLast();
      }
      low = lowest.last();
    }
    if (value > high || highest.size() < KEPT) {
      highest.add(value);
      if (highest.size() > KEPT) {
        highest.pollFirst();
      }
      high = highest.first();
    }
  }

  /** The trim that gives the narrowest codes, with the fewest exceptions. */
  Trim bestTrim() {
    List<Long> rising = List.copyOf(lowest);
    List<Long> falling = List.copyOf(highest.descendingSet());
    Trim best = new Trim(0, 0, Long.SIZE);
    for (int lows = 0; lows < rising.size(); lows++) {
      for (int highs = 0;
          highs < falling.size() && rising.get(lows) <= falling.get(highs);
          highs++) {
        long range = falling.get(highs) - rising.get(lows);
        int width = range < 0 ? Long.SIZE : BitField.widthOf(range + lows + highs);
        best = width < best.width ? new Trim(lows, highs, width) : best;
      }
    }
    return best;
  }

  PatchedNumbers encoding(Trim trim, BitField code) {
    long[] exceptions =
        Stream.concat(
                lowest.stream().limit(trim.lows),
                highest.stream().skip(highest.size() - trim.highs))
            .mapToLong(Long::longValue)
            .toArray();
    return new PatchedNumbers(code, List.copyOf(lowest).get(trim.lows), exceptions);
  }
}
