package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.key.KeyBatch;
import java.util.List;

/**
 * Finds every entry for a batch of keys. For one thread.
 *
 * <p>Call {@link #start}, then {@link #next} until it returns false. Entries come in the order of
 * their keys.
 */
public interface BatchLookup extends EntryStream {
  /** Begins a batch, which must not change until its last entry has been taken. */
  void start(KeyBatch keys);

  /** Spares the work of finding more entries for this key of the batch. Some may still come. */
  void skipRestOf(int keyNumber);

  /** Returns a lookup that gives, for each key, the entries that each of these finds in turn. */
  static BatchLookup ofAll(List<? extends BatchLookup> lookups) {
    return lookups.size() == 1 ? lookups.get(0) : new MergedLookup(lookups);
  }
}
