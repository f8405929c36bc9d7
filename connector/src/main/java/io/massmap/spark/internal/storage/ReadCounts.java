package io.massmap.spark.internal.storage;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** One task's value of each {@link ReadMetric}. The threads that read for it may all add. */
public final class ReadCounts {
  private final Map<ReadMetric, Long> values = new EnumMap<>(ReadMetric.class);
  private final Map<ReadMetric, Long> taken = new EnumMap<>(ReadMetric.class);

  public synchronized void add(ReadMetric metric, long amount) {
    values.merge(metric, amount, Long::sum);
  }

  public synchronized long get(ReadMetric metric) {
    return values.getOrDefault(metric, 0L);
  }

  /** Returns what has been added since the last call. */
  public synchronized long take(ReadMetric metric) {
    long total = get(metric);
    return total - Objects.requireNonNullElse(taken.put(metric, total), 0L);
  }
}
