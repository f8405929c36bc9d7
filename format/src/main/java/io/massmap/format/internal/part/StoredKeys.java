package io.massmap.format.internal.part;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.key.KeyBuffer;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.schema.RowBatch;

/** The keys of a batch of stored rows, to be sought in other files. For one thread. */
public final class StoredKeys {
  private final KeyHasher hasher;
  private final RowBatch rows;
  private final ColumnValues[] columns;
  private final KeyBuffer keys;
  private final Probes probes = new Probes();

  /** The batch must have the key columns. */
  public StoredKeys(KeyHasher hasher, RowBatch rows) {
    this.hasher = hasher;
    this.rows = rows;
    this.columns = rows.columns(rows.schema().key());
    this.keys = KeyBuffer.of(hasher.type());
  }

  /** Returns a probe for each row that the batch has now. */
  public Probes probes() {
    keys.clear();
    for (int row = 0; row < rows.size(); row++) {
      keys.add(columns, row);
    }
    probes.route(keys, hasher);
    return probes;
  }
}
