package io.massmap.spark.internal.read;

import java.util.Optional;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * One batch of one streaming query.
 *
 * @param query the id in its checkpoint, which stays the same across restarts
 */
public record MicroBatch(String query, long number) {
  /** The batch that this thread is running, if any. */
  public static Optional<MicroBatch> current() {
    SparkContext context = SparkSession.active().sparkContext();
    String query = context.getLocalProperty("sql.streaming.queryId");
    String number = context.getLocalProperty("streaming.sql.batchId");
    return query == null || number == null
        ? Optional.empty()
        : Optional.of(new MicroBatch(query, Long.parseLong(number)));
  }
}
