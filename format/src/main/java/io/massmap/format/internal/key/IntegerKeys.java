package io.massmap.format.internal.key;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.msgpack.Integers;
import java.util.Arrays;

/**
 * Keys that are single integers, the commonest kind. They are hashed and compared as numbers, and
 * so never encoded. One that is too wide for the file's type is simply not found.
 */
public final class IntegerKeys implements KeyBuffer {
  private long[] keys = new long[1];
  private int size;

  /** Whether every key of the type is one integer that a {@code long} can hold. */
  public static boolean canHold(KeyType type) {
    return !type.isTuple()
        && switch (type.fields().get(0)) {
          case U8, U16, U32, I8, I16, I32, I64 -> true;
          default -> false;
        };
  }

  public void add(long key) {
    reserve(1)[size++] = key;
  }

  /**
   * Returns the array of keys, with room for a caller to put more after them and {@link #extend}.
   */
  public long[] reserve(int count) {
    if (count > keys.length - size) {
      keys = Arrays.copyOf(keys, Math.max(size + count, 2 * keys.length));
    }
    return keys;
  }

  public void extend(int count) {
    size += count;
  }

  @Override
  public void add(KeyType type, Object key) {
    type.check(key);
    add(((Number) key).longValue());
  }

  @Override
  public void add(ColumnValues[] key, int row) {
    add(key[0].numbers[row]);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void clear() {
    size = 0;
  }

  @Override
  public void hash(KeyHasher hasher, long[] hashes, int[] parts) {
    hasher.hashIntegers(keys, size, hashes, parts);
  }

  @Override
  public int match(int key, byte[] stored, int at, int limit) {
    if (at >= limit) {
      return NO_MATCH;
    }
    int end = at + Integers.sizeAt(stored, at);
    return end > at && end <= limit && Integers.valueAt(stored, at) == keys[key] ? end : NO_MATCH;
  }

  @Override
  public void match(
      int[] keyNumbers, int offset, ColumnValues[] stored, int from, int to, int[] marks) {
    long[] numbers = stored[0].numbers;
    for (int row = from; row < to; row++) {
      // No branch, since hits and misses may come in any order.
      long difference = keys[keyNumbers[offset + row]] ^ numbers[row];
      marks[row] |= (int) ((difference | -difference) >> 63);
    }
  }
}
