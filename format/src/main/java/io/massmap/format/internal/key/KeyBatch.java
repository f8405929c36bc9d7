package io.massmap.format.internal.key;

import io.massmap.format.internal.column.ColumnValues;

/** Keys to be looked up together. For one thread. */
public interface KeyBatch {
  /** What {@link #match} returns for another key. */
  int NO_MATCH = -1;

  int size();

  /** Sets the hash and the part of each key. */
  void hash(KeyHasher hasher, long[] hashes, int[] parts);

  /**
   * Compares a key with the stored one at {@code at}, which ends by {@code limit}. Returns where
   * the stored key ends, or {@link #NO_MATCH}.
   */
  int match(int key, byte[] stored, int at, int limit);

  /**
   * Compares keys with the stored rows in {@code [from, to)}. Row {@code i} is to have the key
   * {@code keyNumbers[offset + i]}; if it has another, {@code marks[i]} becomes {@link #NO_MATCH}.
   * A row that is so marked already is not read.
   */
  void match(int[] keyNumbers, int offset, ColumnValues[] stored, int from, int to, int[] marks);
}
