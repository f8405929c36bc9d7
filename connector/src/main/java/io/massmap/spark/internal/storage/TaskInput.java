package io.massmap.spark.internal.storage;

import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.TaskContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import scala.Function0;

/**
 * Adds what some open files have read to the {@code bytesRead} of their task. For its thread.
 *
 * <p>Any scan in the task overwrites that metric, up to the task's very end, with Hadoop's count
 * for the thread. So the bytes that Hadoop did not see, in mappings or on other threads, are added
 * to that count as well.
 */
final class TaskInput {
  @SuppressWarnings("deprecation") // These are the statistics that Spark reads.
  private static final FileSystem.Statistics UNSEEN =
      FileSystem.getStatistics("massmap", UnseenReads.class);

  private final ReadCounts counts;
  private final boolean usesHadoop;
  private Function0<Object> seenByHadoop = () -> 0L;
  private long rangesBefore;
  private long readBefore;
  private long readFromMappings;
  private long countedByHadoop;
  private long reported;

  /** Hadoop keeps its statistics by the class of a file system. */
  private abstract static class UnseenReads extends FileSystem {}

  TaskInput(ReadCounts counts, boolean usesHadoop) {
    this.counts = counts;
    this.usesHadoop = usesHadoop;
  }

  void beforeReads() {
    rangesBefore = counts.get(ReadMetric.RANGES_READ);
    readBefore = counts.get(ReadMetric.BYTES_READ);
    if (usesHadoop) {
      seenByHadoop = SparkHadoopUtil.get().getFSBytesReadOnThreadCallback();
    }
  }

  void afterReads() {
    countedByHadoop += (Long) seenByHadoop.apply();
    if (counts.get(ReadMetric.RANGES_READ) == rangesBefore) {
      readFromMappings += counts.get(ReadMetric.BYTES_READ) - readBefore;
    }
    // What is read from a copy that this task has made was counted as it was fetched.
    long ours = Math.max(readFromMappings, counts.get(ReadMetric.BYTES_FETCHED));
    if (ours > countedByHadoop) {
      UNSEEN.incrementBytesRead(ours - countedByHadoop);
      countedByHadoop = ours;
    }
    TaskContext task = TaskContext.get();
    if (task != null) {
      task.taskMetrics().inputMetrics().incBytesRead(countedByHadoop - reported);
    }
    reported = countedByHadoop;
  }
}
