package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyBuffer;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The key of a single lookup, and room for its bucket. Each thread keeps one, which unlike new
 * objects is in the processor's cache.
 */
final class SingleKey {
  /** Weak, or a server's threads would keep this library's class loader alive. */
  private static final ThreadLocal<WeakReference<@Nullable SingleKey>> LAST =
      ThreadLocal.withInitial(() -> new WeakReference<>(null));

  private static final int USUAL_BUCKET_SIZE = 4 << 10;

  private final KeyType type;
  private final KeyHash hash;
  private final KeyBuffer key;
  private final KeyHasher hasher;
  private final long[] hashes = new long[1];
  private final int[] parts = new int[1];
  private final byte[] room;

  private SingleKey(KeyType type, KeyHash hash, byte[] room) {
    this.type = type;
    this.hash = hash;
    this.key = KeyBuffer.of(type);
    this.hasher = new KeyHasher(type, hash, 1);
    this.room = room;
  }

  /** The result is valid until this thread calls again. */
  @SuppressWarnings("ReferenceEquality") // Equal ones only cost a few small objects.
  static SingleKey of(KeyType type, KeyHash hash, Object value) {
    SingleKey single = LAST.get().get();
    if (single == null || single.type != type || single.hash != hash) {
      single =
          new SingleKey(type, hash, single == null ? new byte[USUAL_BUCKET_SIZE] : single.room);
      LAST.set(new WeakReference<>(single));
    }
    single.key.clear();
    single.key.add(type, value);
    return single;
  }

  long hash() {
    key.hash(hasher, hashes, parts);
    return hashes[0];
  }

  /** See {@link KeyBatch#match}. */
  int match(byte[] stored, int at, int limit) {
    return key.match(0, stored, at, limit);
  }

  /** Returns an array of at least this length. */
  byte[] roomFor(int length) {
    return length <= room.length ? room : new byte[length];
  }
}
