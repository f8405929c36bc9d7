package io.massmap.format.internal.part;

/**
 * Finds every row for a batch of probes, in files of one layout. Its memory is bounded however many
 * rows a key has. For one thread.
 *
 * <p>Call {@link #start}, then {@link #next} until it returns false. Rows come in the order of
 * their probes, whose numbers are the batch's {@code keyNumbers}.
 */
public interface PartLookup extends RowStream {
  /** Begins a batch, which must not change until its last row has been taken. */
  void start(Probes probes);

  /** Spares the work of finding more rows for a probe. Some may still come. */
  void skipRestOf(int probe);
}
