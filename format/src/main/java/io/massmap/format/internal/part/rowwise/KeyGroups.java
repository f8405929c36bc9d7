package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyHasher;
import java.util.Arrays;

/**
 * The keys of a batch, hashed and put in order of their parts. A key's position in that order is
 * its <em>place</em>. The arrays are open to the loops that follow. Reusable; for one thread.
 */
final class KeyGroups {
  /** The parts that the batch has keys for, and the number of those. */
  final int[] wanted;

  int wantedCount;

  /** The keys of part {@code p} have the places from {@code bounds[p]} to {@code bounds[p + 1]}. */
  final int[] bounds;

  // By key.
  int[] parts = new int[0];
  int[] places = new int[0];

  // By place.
  int[] keyNumbers = new int[0];
  long[] hashes = new long[0];

  private final KeyHasher hasher;
  private final int[] cursors;
  private long[] hashesByKey = new long[0];

  KeyGroups(KeyHasher hasher, int parts) {
    this.hasher = hasher;
    this.wanted = new int[parts];
    this.bounds = new int[parts + 1];
    this.cursors = new int[parts];
  }

  /** How many keys the arrays can hold. */
  int capacity() {
    return parts.length;
  }

  long hashOfKey(int key) {
    return hashesByKey[key];
  }

  void fill(KeyBatch keys) {
    int count = keys.size();
    makeRoom(count);
    keys.hash(hasher, hashesByKey, parts);
    Arrays.fill(bounds, 0);
    for (int key = 0; key < count; key++) {
      bounds[parts[key] + 1]++;
    }
    wantedCount = 0;
    for (int part = 0; part < cursors.length; part++) {
      if (bounds[part + 1] > 0) {
        wanted[wantedCount++] = part;
      }
      cursors[part] = bounds[part];
      bounds[part + 1] += bounds[part];
    }
    for (int key = 0; key < count; key++) {
      int place = cursors[parts[key]]++;
      places[key] = place;
      keyNumbers[place] = key;
      hashes[place] = hashesByKey[key];
    }
  }

  private void makeRoom(int count) {
    if (capacity() < count) {
      int capacity = Math.max(count, 2 * capacity());
      parts = new int[capacity];
      places = new int[capacity];
      keyNumbers = new int[capacity];
      hashes = new long[capacity];
      hashesByKey = new long[capacity];
    }
  }
}
