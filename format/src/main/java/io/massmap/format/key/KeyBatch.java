package io.massmap.format.key;

/** Keys to be looked up together. Reusable; for one thread. */
public sealed interface KeyBatch permits EncodedKeys, IntegerKeys {
  /** What {@link #match} returns for another key. */
  int NO_MATCH = -1;

  /** Returns an empty batch of the fastest kind for this type. */
  static KeyBatch of(KeyType type) {
    return IntegerKeys.canHold(type) ? new IntegerKeys() : new EncodedKeys();
  }

  /** Adds a plain Java value, which must be of the given type. */
  void add(KeyType type, Object key);

  int size();

  void clear();

  /** Sets the hash and the part of each key. */
  void hash(KeyHasher hasher, long[] hashes, int[] parts);

  /**
   * Compares a key with the stored one at {@code at}, which ends by {@code limit}. Returns where
   * the stored key ends, or {@link #NO_MATCH}.
   */
  int match(int key, byte[] stored, int at, int limit);
}
