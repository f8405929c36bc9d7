package io.massmap.spark.internal.read;

import io.massmap.format.internal.key.KeyBatch;
import io.massmap.spark.internal.codec.ProbeKeys;
import io.massmap.spark.internal.storage.OpenFiles;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** A lookup in files that find keys by their stored form. */
public abstract class KeyedLookup extends FileLookup {
  private final ProbeKeys keys;

  protected KeyedLookup(OpenFiles files, ProbeKeys keys) {
    super(files);
    this.keys = keys;
  }

  /** Does the work of {@link #start()}. */
  protected abstract void start(KeyBatch batch);

  @Override
  public final void clear() {
    keys.clear();
  }

  @Override
  public final boolean addKey(InternalRow row) {
    return keys.add(row);
  }

  @Override
  public final int addKeys(ColumnarBatch rows, int[] rowIds, int count, int[] places) {
    return keys.addColumn(rows, rowIds, count, places)
        .orElseGet(() -> super.addKeys(rows, rowIds, count, places));
  }

  @Override
  protected final void locate() {
    start(keys.batch());
  }
}
