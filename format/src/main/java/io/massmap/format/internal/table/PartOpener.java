package io.massmap.format.internal.table;

import io.massmap.format.internal.store.StoredFile;

/** Opens a table's files, and closes them itself when its work is done. */
public interface PartOpener {
  /** Returns a reader that will go through the file once, in order. */
  <T> T forScan(StoredFile<T> file);

  /** Returns a reader for one batch of lookups. Several threads may ask at once. */
  <T> T forLookups(StoredFile<T> file);
}
