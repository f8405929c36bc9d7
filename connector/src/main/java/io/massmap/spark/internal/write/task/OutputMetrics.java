package io.massmap.spark.internal.write.task;

import org.apache.spark.TaskContext;

/** Spark's own task metrics {@code recordsWritten} and {@code bytesWritten}. */
public final class OutputMetrics {
  private OutputMetrics() {}

  /** Counts a finished file for the current task, if there is one. */
  public static void add(long records, long bytes) {
    TaskContext task = TaskContext.get();
    if (task != null) {
      org.apache.spark.executor.OutputMetrics metrics = task.taskMetrics().outputMetrics();
      metrics.setRecordsWritten(metrics.recordsWritten() + records);
      metrics.setBytesWritten(metrics.bytesWritten() + bytes);
    }
  }
}
