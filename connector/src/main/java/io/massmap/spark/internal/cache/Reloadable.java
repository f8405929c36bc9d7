package io.massmap.spark.internal.cache;

import io.massmap.spark.internal.storage.Location;

/** A loaded table that can move to what is at its path now. */
public interface Reloadable {
  /** What a reload found, from the least to the most disruptive. */
  enum Change {
    NONE,
    ROWS,
    /** Plans that were made for the table cannot read what is there now, so it has not moved. */
    COLUMNS
  }

  Location location();

  Change reload();

  EqualLoads equalLoads();
}
