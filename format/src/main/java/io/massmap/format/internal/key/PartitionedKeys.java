package io.massmap.format.internal.key;

import io.massmap.format.internal.column.ColumnValues;
import java.util.Arrays;

/**
 * Keys that each belong to one partition of a table. The parts of all the partitions are numbered
 * in turn.
 */
public final class PartitionedKeys implements KeyBatch {
  private final KeyBatch keys;
  private final int parts;
  private int[] partitions = new int[1];

  /** The caller fills {@code keys}. Each partition has {@code parts} parts. */
  public PartitionedKeys(KeyBatch keys, int parts) {
    this.keys = keys;
    this.parts = parts;
  }

  /** Sets the partition of the key that was added last. */
  public void placeLast(int partition) {
    if (partitions.length < keys.size()) {
      partitions = Arrays.copyOf(partitions, 2 * keys.size());
    }
    partitions[keys.size() - 1] = partition;
  }

  @Override
  public int size() {
    return keys.size();
  }

  @Override
  public void hash(KeyHasher hasher, long[] hashes, int[] keyParts) {
    keys.hash(hasher, hashes, keyParts);
    for (int key = 0; key < keys.size(); key++) {
      keyParts[key] += partitions[key] * parts;
    }
  }

  @Override
  public int match(int key, byte[] stored, int at, int limit) {
    return keys.match(key, stored, at, limit);
  }

  @Override
  public void match(
      int[] keyNumbers, int offset, ColumnValues[] stored, int from, int to, int[] marks) {
    keys.match(keyNumbers, offset, stored, from, to, marks);
  }
}
