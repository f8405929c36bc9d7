package io.massmap.spark.internal.join;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.massmap.format.internal.lookup.BloomFilter;
import io.massmap.spark.internal.lookup.JoinTable;
import io.massmap.spark.internal.lookup.RowScan;
import io.massmap.spark.internal.shim.Catalyst;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the table's rows that pass a join's filters, for the tasks of one join in one JVM.
 * They are worth knowing when the filters drop nearly every row that is found. Once those wasted
 * lookups have cost as much as a scan, the tasks scan the table together.
 */
final class QualifyingKeys {
  /** A lookup costs about as much as scanning so many rows. */
  private static final int ROWS_PER_LOOKUP = 8;

  /** Of the table's rows and of those that are found, at most one in so many may pass. */
  private static final int RARITY = 4;

  /** So many wasted lookups repay the opening of a scan. */
  private static final int FEWEST_WASTED = 4096;

  private static final long PIECE_BYTES = 16 << 20;
  private static final long MAX_KEYS = Runtime.getRuntime().maxMemory() / 64 / Long.BYTES;

  private static final Cache<UUID, QualifyingKeys> JOINS =
      Caffeine.newBuilder()
          .maximumSize(16)
          .expireAfterAccess(Duration.ofMinutes(1))
          .scheduler(Scheduler.systemScheduler())
          .build();

  private final JoinTable table;
  private final List<Expression> filters;
  private final List<Attribute> columns;

  // All guarded by this.
  private long found;
  private long wasted;
  private @Nullable Iterator<Supplier<RowScan>> pieces;
  private int scanning;
  private final List<long[]> digests = new ArrayList<>();
  private long keys;
  private boolean isAbandoned;
  private @Nullable BloomFilter filter;

  private QualifyingKeys(JoinTable table, List<Expression> filters, List<Attribute> available) {
    this.table = table;
    this.filters = filters;
    this.columns = Catalyst.referenced(available, filters);
  }

  /** {@code available} has the table's columns that the join reads. */
  static QualifyingKeys shared(
      UUID execution, JoinTable table, List<Expression> filters, List<Attribute> available) {
    return JOINS.get(execution, unused -> new QualifyingKeys(table, filters, available));
  }

  /**
   * Counts a batch's rows, helps with the scan if that is due, and returns the filter if it is
   * complete. It never waits for another task.
   */
  Optional<BloomFilter> afterBatch(int rowsFound, int filteredOut) {
    count(rowsFound, filteredOut);
    for (Optional<Supplier<RowScan>> piece = claim(); piece.isPresent(); piece = claim()) {
      // If this fails, the piece stays unfinished, and so there is never a filter.
      finish(scan(piece.get()));
    }
    return complete();
  }

  private synchronized void count(int rowsFound, int filteredOut) {
    found += rowsFound;
    wasted += filteredOut;
    if (pieces == null
        && wasted >= Math.max(FEWEST_WASTED, table.rows() / ROWS_PER_LOOKUP)
        && (found - wasted) * RARITY <= found) {
      pieces = table.pieces(names(), PIECE_BYTES).iterator();
    }
  }

  private synchronized Optional<Supplier<RowScan>> claim() {
    if (pieces == null || isAbandoned || !pieces.hasNext()) {
      return Optional.empty();
    }
    scanning++;
    return Optional.of(pieces.next());
  }

  private synchronized void finish(long[] passed) {
    keys += passed.length;
    isAbandoned |= keys > Math.min(MAX_KEYS, table.rows() / RARITY);
    digests.add(passed);
    if (isAbandoned) {
      digests.clear();
    }
    scanning--;
  }

  private synchronized Optional<BloomFilter> complete() {
    if (filter == null && pieces != null && !pieces.hasNext() && scanning == 0 && !isAbandoned) {
      BloomFilter all = new BloomFilter(keys);
      digests.stream().flatMapToLong(Arrays::stream).forEach(all::add);
      digests.clear();
      filter = all;
    }
    return Optional.ofNullable(filter);
  }

  /** The columns that the filters read, and then the rest of the key. */
  private List<String> names() {
    return Stream.concat(columns.stream().map(Attribute::name), table.lookupColumns().stream())
        .distinct()
        .toList();
  }

  private long[] scan(Supplier<RowScan> piece) {
    KeyDigest digest =
        new KeyDigest(
            table.lookupTypes(),
            table.lookupColumns().stream().mapToInt(names()::indexOf).toArray());
    Conditions conditions = new Conditions(filters, columns, 0);
    LongStream.Builder passed = LongStream.builder();
    try (RowScan rows = piece.get()) {
      while (rows.next()) {
        TaskContext.get().killTaskIfInterrupted();
        ColumnarBatch batch = rows.get();
        for (int i = 0; i < batch.numRows(); i++) {
          InternalRow row = batch.getRow(i);
          if (mayPass(conditions, row)) {
            passed.add(digest.of(row));
          }
        }
      }
    }
    return passed.build().toArray();
  }

  /** A row on which a filter fails must fail the join only if a key finds it. */
  private static boolean mayPass(Conditions conditions, InternalRow row) {
    try {
      return conditions.test(row);
    } catch (Exception e) {
      return true;
    }
  }
}
