package io.massmap.spark.internal.read;

import io.massmap.spark.internal.shim.RunningStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.util.UninterruptibleThread;

/**
 * One batch of one streaming query.
 *
 * @param query the id in its checkpoint, which stays the same across restarts
 */
public record MicroBatch(String query, long number) {
  private static final String OPTION = "massmap.microBatch";

  /** The batch that this thread is running or, on any thread, the batch of the active session. */
  public static Optional<MicroBatch> current() {
    SparkSession spark = SparkSession.active();
    return ofThread(spark.sparkContext()).or(() -> ofSession(spark));
  }

  /** The batch of the stream whose own session this is. */
  @SuppressWarnings("ReferenceEquality") // A session has no other equality.
  static Optional<MicroBatch> ofSession(SparkSession spark) {
    return RunningStream.all(spark).stream()
        .filter(stream -> stream.session() == spark)
        .map(MicroBatch::of)
        .findAny();
  }

  /** The batch at which each stream stands. */
  static List<MicroBatch> ofAllStreams() {
    return RunningStream.all(SparkSession.active()).stream().map(MicroBatch::of).toList();
  }

  /** The batch for which a scan is planned: the one in its options, or else the current one. */
  static Optional<MicroBatch> ofScan(Map<String, String> options) {
    return Optional.ofNullable(options.get(OPTION))
        .map(text -> text.split(" ", 2))
        .map(words -> new MicroBatch(words[0], Long.parseLong(words[1])))
        .or(MicroBatch::current);
  }

  Map<String, String> asOption() {
    return Map.of(OPTION, query + " " + number);
  }

  private static MicroBatch of(RunningStream stream) {
    return new MicroBatch(stream.id(), stream.batch());
  }

  private static Optional<MicroBatch> ofThread(SparkContext context) {
    String query = context.getLocalProperty("sql.streaming.queryId");
    String number = context.getLocalProperty("streaming.sql.batchId");
    return query == null || number == null || hasOutlivedItsBatch(context)
        ? Optional.empty()
        : Optional.of(new MicroBatch(query, Long.parseLong(number)));
  }

  /** A thread that was started in a batch keeps its properties for ever, unlike a stream's own. */
  private static boolean hasOutlivedItsBatch(SparkContext context) {
    String execution = context.getLocalProperty(SQLExecution.EXECUTION_ROOT_ID_KEY());
    return !(Thread.currentThread() instanceof UninterruptibleThread)
        && execution != null
        && SQLExecution.getQueryExecution(Long.parseLong(execution)) == null;
  }
}
