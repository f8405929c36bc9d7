package io.massmap.benchmarks.stores;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An open key-value store, for one thread.
 *
 * @param <V> the form in which it gives a value
 */
interface Store<V> extends Closeable {
  /** Returns null for an absent key. */
  @Nullable V get(long key) throws IOException;

  /** Overridden by the stores that have a call for batches. */
  default List<@Nullable V> batchGet(long[] keys) throws IOException {
    List<@Nullable V> values = new ArrayList<>(keys.length);
    for (long key : keys) {
      values.add(get(key));
    }
    return values;
  }

  /** A value as {@link Records#value} has it. */
  byte[] bytesOf(V value);

  /** Reads a little of a value. */
  int touch(V value);

  static List<Long> boxed(long[] keys) {
    List<Long> boxed = new ArrayList<>(keys.length);
    for (long key : keys) {
      boxed.add(key);
    }
    return boxed;
  }

  /** A store that gives the bytes that were put in it. */
  interface OfBytes extends Store<byte[]> {
    @Override
    default byte[] bytesOf(byte[] value) {
      return value;
    }

    @Override
    default int touch(byte[] value) {
      return value[0] + value[value.length - 1];
    }
  }
}
