package io.massmap.format.internal.bytes;

/**
 * Ranges to read, each with its place in a target array. The arrays are open, so that the stages of
 * a lookup can fill them in place. For one thread.
 */
public final class Ranges {
  public final long[] positions;

  /** A range that is read fits an array. An empty one is passed over. */
  public final long[] lengths;

  public final int[] targets;

  public Ranges(int capacity) {
    positions = new long[capacity];
    lengths = new long[capacity];
    targets = new int[capacity];
  }

  public void set(int range, long position, int length, int target) {
    positions[range] = position;
    lengths[range] = length;
    targets[range] = target;
  }
}
