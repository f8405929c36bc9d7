package io.massmap.benchmarks.stores;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An open key-value store, for one thread. */
interface Store extends Closeable {
  /** Returns null for an absent key. */
  byte @Nullable [] get(long key) throws IOException;

  /** Overridden by the stores that have a call for batches. */
  default List<byte @Nullable []> batchGet(long[] keys) throws IOException {
    List<byte @Nullable []> values = new ArrayList<>(keys.length);
    for (long key : keys) {
      values.add(get(key));
    }
    return values;
  }
}
