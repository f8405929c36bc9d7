package io.massmap.format.bytes;

import java.util.Arrays;

/** A reusable list of ranges to read, each with its place in the target. For one thread. */
public final class Ranges {
  private long[] positions = new long[16];
  private int[] lengths = new int[16];
  private int[] targets = new int[16];
  private int size;

  public void add(long position, int length, int target) {
    if (size == positions.length) {
      positions = Arrays.copyOf(positions, 2 * size);
      lengths = Arrays.copyOf(lengths, 2 * size);
      targets = Arrays.copyOf(targets, 2 * size);
    }
    positions[size] = position;
    lengths[size] = length;
    targets[size++] = target;
  }

  public void clear() {
    size = 0;
  }

  public int size() {
    return size;
  }

  public long position(int range) {
    return positions[range];
  }

  public int length(int range) {
    return lengths[range];
  }

  public int target(int range) {
    return targets[range];
  }
}
