package io.massmap.format.internal.part.range;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.key.KeyBuffer;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.schema.RowBatch;

/**
 * Probes for the rows that have the same key and start as a batch of stored rows. For one thread.
 */
public final class StoredStarts {
  private final RowBatch rows;
  private final ColumnValues[] hashed;
  private final ColumnValues starts;
  private final KeyBuffer keys;
  private final RangeProbes probes;

  /** The batch must have the key columns. */
  public StoredStarts(KeyType type, RowBatch rows) {
    this.rows = rows;
    this.hashed = rows.columns(rows.schema().hashed());
    this.starts = rows.columns(rows.schema().range().subList(0, 1))[0];
    this.keys = KeyBuffer.of(type);
    this.probes = new RangeProbes(rows.schema(), rows.capacity());
  }

  /** Returns a probe for each row that the batch has now. */
  public RangeProbes probes() {
    keys.clear();
    probes.clear(keys);
    for (int row = 0; row < rows.size(); row++) {
      keys.add(hashed, row);
      probes.wantStart(row, starts, row);
    }
    return probes;
  }
}
