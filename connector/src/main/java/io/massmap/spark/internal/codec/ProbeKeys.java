package io.massmap.spark.internal.codec;

import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyType;
import java.util.List;
import java.util.OptionalInt;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Gathers the keys of probe rows in the form in which a file stores them. For one thread. */
public interface ProbeKeys {
  /** For keys that are stored as this connector stores them. */
  static ProbeKeys of(KeyType type, List<DataType> probeTypes, int[] ordinals) {
    return new TableKeys(type, probeTypes, ordinals);
  }

  /** The same batch always. */
  KeyBatch batch();

  void clear();

  /** Adds a row's key. Returns false, and adds nothing, if no stored key can equal it. */
  boolean add(InternalRow row);

  /**
   * Adds the keys of some rows straight from their column, and returns how many; or does nothing,
   * for a key that has no such loop.
   *
   * @param places takes, for each key that is added, its place in {@code rowIds}
   */
  default OptionalInt addColumn(ColumnarBatch rows, int[] rowIds, int count, int[] places) {
    return OptionalInt.empty();
  }
}
