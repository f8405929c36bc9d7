package io.massmap.format.internal.lookup;

import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.part.range.RangeProbes;
import io.massmap.format.internal.part.range.StoredStarts;
import io.massmap.format.internal.schema.RowBatch;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Drops from a batch of a range table's rows those that newer files replace or delete. */
final class RangeShadows {
  private final RangeParts parts;
  private final RowBatch rows;
  private final StoredStarts starts;
  private final KeyHasher hasher;
  private final RowBatch matches;
  private final FoundRows newer;
  private final Probes keys = new Probes();
  private final Probes searches = new Probes();
  private final boolean[] isShadowed;

  /** The batch must have the key columns. */
  RangeShadows(RangeParts parts, BatchFiles files, RowBatch rows) {
    this.parts = parts;
    this.rows = rows;
    this.starts = new StoredStarts(parts.table.keyType(), rows);
    this.hasher = parts.table.newHasher(1);
    this.matches = new RowBatch(rows.schema().keyOnly(), List.of(), rows.capacity());
    this.newer = new FoundRows(files, matches);
    this.isShadowed = new boolean[rows.capacity()];
  }

  /** {@code fileOfRow} gives the file from which each row came. */
  void drop(IntUnaryOperator fileOfRow) {
    RangeProbes probes = starts.probes();
    keys.route(probes.keys, hasher);
    searches.clear(probes.keys);
    for (int row = 0; row < rows.size(); row++) {
      int own = fileOfRow.applyAsInt(row);
      for (int file = parts.newestOf[own]; file < own; file++) {
        if (parts.shadows(file)) {
          searches.add(row, keys.hashes[row], file);
        }
      }
    }
    Arrays.fill(isShadowed, false);
    for (newer.start(probes, searches, false); newer.nextOfAll(); ) {
      for (int match = 0; match < matches.size(); match++) {
        isShadowed[newer.slots.keyNumbers[matches.keyNumbers[match]]] = true;
      }
    }
    rows.drop(isShadowed);
  }

  long bytesRead() {
    return newer.bytesRead();
  }
}
