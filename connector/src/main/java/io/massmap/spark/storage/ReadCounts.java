package io.massmap.spark.storage;

import java.util.concurrent.atomic.AtomicLongArray;

/** One task's value of each {@link ReadMetric}. The threads that read for it may all add. */
public final class ReadCounts {
  private final AtomicLongArray values = new AtomicLongArray(ReadMetric.values().length);

  public void add(ReadMetric metric, long amount) {
    values.addAndGet(metric.ordinal(), amount);
  }

  public long get(ReadMetric metric) {
    return values.get(metric.ordinal());
  }

  /** Returns a count, and starts it again from zero. */
  public long take(ReadMetric metric) {
    return values.getAndSet(metric.ordinal(), 0);
  }
}
