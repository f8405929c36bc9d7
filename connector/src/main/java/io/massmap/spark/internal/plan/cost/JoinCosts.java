package io.massmap.spark.internal.plan.cost;

import io.massmap.spark.internal.lookup.JoinTable;
import io.massmap.spark.internal.lookup.LookupMode;
import io.massmap.spark.internal.option.ReadSettings;
import io.massmap.spark.internal.storage.OpenFiles;
import io.massmap.spark.internal.storage.PageCache;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.spark.sql.internal.SQLConf;

/**
 * Chooses how a join that could be a lookup is best run. Each choice is one that stays cheap if the
 * estimate of the probe side is far off.
 *
 * @param probeRows an estimate
 */
public record JoinCosts(FilteredTable filtered, OptionalDouble probeRows) {
  /** Below this many probe rows, a broadcast's own job costs more than any lookup could lose. */
  private static final double MANY_PROBES = 2e6;

  /** So many probe rows take as long to read as that job. */
  private static final double SOME_PROBES = 1e5;

  // Up to so many rows, Spark's hash table beats parsing a row, and its array beats any lookup.
  private static final long TINY_ROWS = 16_384;
  private static final long TINY_DENSE_ROWS = 32_768;

  /** Why Spark's broadcast of the table is faster than any lookup, if it is. */
  public Optional<String> whyBroadcast() {
    JoinTable table = filtered.table();
    if (probeRows.orElse(0) >= MANY_PROBES
        && table.sizeInBytes() <= SQLConf.get().autoBroadcastJoinThreshold()
        && ((table.rows() <= TINY_ROWS && table.parsesRows())
            || (table.rows() <= TINY_DENSE_ROWS && filtered.hasDenseKey()))) {
      return Optional.of(
          "a broadcast of the table's %d rows is faster for so large a probe side"
              .formatted(table.rows()));
    }
    if (SQLConf.get().adaptiveExecutionEnabled()
        && probeRows.orElse(0) >= SOME_PROBES
        && filtered.seemsEmpty()) {
      return Optional.of("the filters seem to keep no row, and AQE can then skip the other side");
    }
    return whyNotResident().isPresent() && !hasFewProbes() && filtered.isSmall()
        ? Optional.of(
            "the filters keep so few rows that a broadcast of them is faster than routing the probe side")
        : Optional.empty();
  }

  public LookupMode mode() {
    Optional<String> tooLarge = whyNotResident();
    if (tooLarge.isPresent()) {
      return hasFewProbes()
          ? new LookupMode(LookupMode.Order.SORTED, tooLarge.get() + " and the probe side is small")
          : new LookupMode(LookupMode.Order.ROUTED, tooLarge.get());
    }
    return filtered.table().fileCount() > OpenFiles.MAX_FILES
        ? new LookupMode(
            LookupMode.Order.SORTED,
            "a task cannot keep all %d files open".formatted(filtered.table().fileCount()))
        : new LookupMode(
            LookupMode.Order.ANY,
            "the table (%s) fits in the page cache"
                .formatted(size(filtered.table().sizeInBytes())));
  }

  private Optional<String> whyNotResident() {
    JoinTable table = filtered.table();
    ReadSettings settings = table.settings();
    if (!table.isLocal() && !settings.mayCache()) {
      return Optional.of("encryption disables the cache");
    }
    if (!table.isLocal() && table.sizeInBytes() > settings.cacheMaxBytes()) {
      return Optional.of(exceeds("the cache", settings.cacheMaxBytes()));
    }
    if (settings.pageCacheBytes() == null && table.sizeInBytes() <= PageCache.LEAST) {
      return Optional.empty();
    }
    long pageCache = ExecutorMemory.pageCache(settings);
    return table.sizeInBytes() > pageCache
        ? Optional.of(exceeds("the page cache", pageCache))
        : Optional.empty();
  }

  /** Whether a read for each key costs less than reading the table. */
  private boolean hasFewProbes() {
    return probeRows.orElse(Double.POSITIVE_INFINITY)
            * OpenFiles.costOfARead(filtered.table().isLocal())
        < filtered.table().sizeInBytes();
  }

  private String exceeds(String what, long limit) {
    return "the table (%s) is larger than %s (%s)"
        .formatted(size(filtered.table().sizeInBytes()), what, size(limit));
  }

  private static String size(long bytes) {
    return org.apache.spark.util.Utils.bytesToString(bytes);
  }
}
