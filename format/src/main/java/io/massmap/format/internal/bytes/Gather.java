package io.massmap.format.internal.bytes;

import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A list of {@link FixedRecords} to copy, with their targets. Reusable; for one thread at a time.
 */
public final class Gather {
  /** How many records are copied at a time; their lines fit the first cache. */
  static final int STRIDE = 256;

  /** Where the 8-byte words that are wanted start in a record. */
  final int[] words;

  /** How far apart the copies are. */
  public final int stride;

  int[] numbers = {};
  int from;
  int to;
  private int at;

  /** {@code size} is that of a record, and {@code wanted} marks at least one of its bytes. */
  public Gather(int size, BitSet wanted) {
    IntStream.Builder starts = IntStream.builder();
    for (int next = wanted.nextSetBit(0); next >= 0; next = wanted.nextSetBit(next + Long.BYTES)) {
      starts.add(Math.max(0, Math.min(next, size - Long.BYTES)));
    }
    this.words = starts.build().toArray();
    this.stride = Math.max(size, Long.BYTES);
  }

  /** Asks for the records {@code numbers[from]} to {@code numbers[to - 1]}, from {@code at} on. */
  public void select(int[] recordNumbers, int first, int end, int firstStart) {
    numbers = recordNumbers;
    from = first;
    to = end;
    at = firstStart;
  }

  /** Where the copy of {@code numbers[i]} starts. */
  public int startOf(int i) {
    return at + (i - from) * stride;
  }
}
