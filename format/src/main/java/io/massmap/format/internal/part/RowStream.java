package io.massmap.format.internal.part;

/** Fills one batch again and again. For one thread. */
public interface RowStream {
  /** Fills the batch with at least one more row, or returns false if there are no more. */
  boolean next();

  /** The bytes of rows that have been read so far. */
  long bytesRead();
}
