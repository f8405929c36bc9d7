package io.massmap.format.internal.entry;

/** Entries that come a batch at a time. For one thread. */
public interface EntryStream {
  /** Fills {@code entries} with at least one more entry, or returns false if there are no more. */
  boolean next(Entries entries);

  /** The bytes of entries that have been read so far. */
  long bytesRead();
}
