package io.massmap.spark.internal.write.task;

/** The kind of the rows of a write. */
public enum RowKind {
  UPSERTS,
  /** Keys to delete, with only the key and partition columns. */
  DELETES,
  /** Whole rows, and a last column that is true in those whose key is to be deleted. */
  MIXED,
  /**
   * A statement's: as {@link #MIXED}, with a null there in a row that changes nothing, and one more
   * column. That is true once for each source row that has matched the row's key.
   */
  CHANGES
}
