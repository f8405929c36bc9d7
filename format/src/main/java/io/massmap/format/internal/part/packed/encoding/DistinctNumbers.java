package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.index.PerfectHash;
import java.util.Arrays;

/** Numbers the distinct values that it is given, from 0, until there are too many. */
final class DistinctNumbers {
  private final int limit;
  private long[] values = new long[4];

  /** A hash table of each value's position, plus 1. */
  private int[] table = new int[16];

  private int size;

  DistinctNumbers(int limit) {
    this.limit = limit;
  }

  /** Whether it has every value that it was given. */
  boolean isComplete() {
    return size <= limit;
  }

  int size() {
    return size;
  }

  long[] values() {
    return Arrays.copyOf(values, size);
  }

  /** Returns the position of a value, which is added if it is new. Only while it is complete. */
  int add(long value) {
    int slot = slotOf(value);
    if (table[slot] != 0) {
      return table[slot] - 1;
    }
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
      table = new int[4 * values.length];
      for (int i = 0; i < size; i++) {
        table[slotOf(values[i])] = i + 1;
      }
    }
    values[size++] = value;
    table[slotOf(value)] = size;
    return size - 1;
  }

  private int slotOf(long value) {
    int slot = (int) PerfectHash.signature(value, 0) & (table.length - 1);
    while (table[slot] != 0 && values[table[slot] - 1] != value) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }
}
