package io.massmap.format.internal.part.rowwise;

/**
 * Finds where a key's entries may be. The answer is a span: whole entries, side by side, among
 * which are all those with the key. A span may hold other keys too. Safe to share between threads.
 */
interface Locator {
  /** Returns the span for one hash, which is empty if the key is certainly absent. */
  Span locate(long hash);

  /** Sets the span of each key in {@code [from, to)}. */
  default void locateAll(long[] hashes, int from, int to, long[] offsets, long[] lengths) {
    for (int i = from; i < to; i++) {
      Span span = locate(hashes[i]);
      offsets[i] = span.offset();
      lengths[i] = span.length();
    }
  }

  /** Whether no span has more than one entry, so that an entry's end need not be sought. */
  boolean hasSingleEntrySpans();

  /** A range of a file. */
  record Span(long offset, long length) {}
}
