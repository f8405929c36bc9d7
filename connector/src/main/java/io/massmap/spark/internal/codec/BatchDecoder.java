package io.massmap.spark.internal.codec;

import io.massmap.format.internal.entry.Entries;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Decodes some columns of a batch of entries. For one thread. */
public interface BatchDecoder {
  /** The batch that every call of {@link #decode} fills. */
  ColumnarBatch batch();

  /**
   * Fills the batch, which is then valid for as long as the entries are.
   *
   * @param source what an error is to call the place where the entries came from
   */
  void decode(Entries entries, String source);
}
