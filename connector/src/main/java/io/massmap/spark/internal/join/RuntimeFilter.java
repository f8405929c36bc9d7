package io.massmap.spark.internal.join;

import io.massmap.format.internal.lookup.BloomFilter;
import io.massmap.spark.internal.lookup.RowLookup;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/**
 * One task's test of its probe keys against the {@link QualifyingKeys}. Until those are known, it
 * passes every key.
 */
final class RuntimeFilter {
  private final QualifyingKeys qualifying;
  private final KeyDigest digest;
  private final long[] digests = new long[RowLookup.BATCH_SIZE];
  private @Nullable BloomFilter keys;
  private int skipped;

  // The rows that the last selection kept.
  final int[] places = new int[RowLookup.BATCH_SIZE];
  final int[] rowIds = new int[RowLookup.BATCH_SIZE];

  /**
   * {@code types} are those of the key's columns, and {@code ordinals} their positions in the input
   * rows.
   */
  RuntimeFilter(QualifyingKeys qualifying, List<DataType> types, int[] ordinals) {
    this.qualifying = qualifying;
    this.digest = new KeyDigest(types, ordinals);
  }

  /** Records how many rows a batch found, and how many of them the filters dropped. */
  void learn(int rowsFound, int filteredOut) {
    if (keys == null) {
      keys = qualifying.afterBatch(rowsFound, filteredOut).orElse(null);
    }
  }

  boolean isReady() {
    return keys != null;
  }

  boolean passes(InternalRow key) {
    boolean passes = keys == null || keys.mayContain(digest.of(key));
    skipped += passes ? 0 : 1;
    return passes;
  }

  /** Keeps those of some rows that pass, and returns how many. Only once it {@link #isReady}. */
  int select(ColumnarBatch rows, int[] ids, int count) {
    BloomFilter filter = Objects.requireNonNull(keys);
    digest.of(rows, ids, count, digests);
    int kept = 0;
    for (int place = 0; place < count; place++) {
      if (filter.mayContain(digests[place])) {
        places[kept] = place;
        rowIds[kept++] = ids[place];
      }
    }
    skipped += count - kept;
    return kept;
  }

  /** How many keys have not passed since the last call. */
  int takeSkipped() {
    int count = skipped;
    skipped = 0;
    return count;
  }
}
