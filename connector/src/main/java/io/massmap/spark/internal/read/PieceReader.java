package io.massmap.spark.internal.read;

import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Reads one piece of a source after another into the same column batch. For one thread. */
public interface PieceReader {
  void open(Piece piece);

  /** Fills the batch with at least one more row of the piece, or returns false at its end. */
  boolean next();

  ColumnarBatch batch();
}
