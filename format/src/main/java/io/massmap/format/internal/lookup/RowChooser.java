package io.massmap.format.internal.lookup;

/** Decides, for a {@link ClosestLookup}, among the rows that its batch has for the moment. */
public interface RowChooser {
  /** Whether {@link #accepts} would be true of every row, which then need not be read. */
  boolean acceptsAll();

  boolean accepts(int key, int row);

  /** Negative if a row is closer than the one that was kept for its key, and 0 in a tie. */
  int compare(int key, int row);

  void keep(int key, int row);
}
