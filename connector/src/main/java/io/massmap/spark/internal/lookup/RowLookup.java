package io.massmap.spark.internal.lookup;

import io.massmap.format.internal.lookup.RowChooser;
import io.massmap.spark.internal.storage.ReadCounts;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/**
 * Finds the rows for one batch of keys after another. For one thread.
 *
 * <p>For each batch: {@link #clear}, {@link #addKey} for each key, {@link #start}, and then {@link
 * #next} until it returns false. Rows come in the order of their keys.
 */
public interface RowLookup extends AutoCloseable {
  /** The most keys in a batch, and the most rows that {@link #next} gives at a time. */
  int BATCH_SIZE = 2048;

  /** The most keys that the next batch should have. */
  int maxKeys();

  void clear();

  /** Copies a row's key. Returns false, and adds nothing, if no row can have that key. */
  boolean addKey(InternalRow row);

  /**
   * Does what {@link #addKey} does with a row that lacks the bounds of a range, which then limit
   * nothing.
   */
  default boolean addKeyAlone(InternalRow row) {
    return addKey(row);
  }

  /**
   * Gives a lookup of {@linkplain RangeQuery#closest closest rows}, before its first batch, what
   * judges its {@link #rows}.
   */
  default void judgeBy(RowChooser chooser) {
    throw new IllegalStateException("Only a range table has closest rows");
  }

  /**
   * Does what {@link #addKey} would for some rows of a column batch, and returns how many it added.
   *
   * @param places takes, for each key that is added, its place in {@code rowIds}
   */
  default int addKeys(ColumnarBatch rows, int[] rowIds, int count, int[] places) {
    int added = 0;
    for (int place = 0; place < count; place++) {
      if (addKey(rows.getRow(rowIds[place]))) {
        places[added++] = place;
      }
    }
    return added;
  }

  void start();

  /** Fills {@link #rows} with at least one more row, or returns false if there are no more. */
  boolean next();

  /**
   * The same batch with the same vectors always. Its content is valid until {@link #next}, and its
   * vectors' {@code hasNull} can be trusted.
   */
  ColumnarBatch rows();

  /** Which key found a row, counting from 0 the keys that were added. */
  int keyNumber(int row);

  /** Spares the work of finding more rows for a key. Some may still come. */
  default void skipRestOf(int keyNumber) {}

  ReadCounts counts();

  /** May be called more than once. It fails if what was read cannot be trusted after all. */
  @Override
  void close();
}
