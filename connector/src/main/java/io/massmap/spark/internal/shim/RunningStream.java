package io.massmap.spark.internal.shim;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.QueryExecution;

/**
 * A streaming query that has planned a batch. Spark's classes for those change their package within
 * one line of Sparks, so they are reached by reflection.
 *
 * @param session the query's own, to which the DataFrame of each batch belongs
 * @param batch the number of the batch that it is running, or ran last
 */
public record RunningStream(String id, SparkSession session, long batch) {
  /** Those of every session that shares a state with this one. */
  public static List<RunningStream> all(SparkSession spark) {
    Map<UUID, ?> queries = spark.sharedState().activeStreamingQueries();
    List<RunningStream> running = new ArrayList<>();
    queries.forEach(
        (id, query) -> {
          try {
            if (query.getClass().getMethod("lastExecution").invoke(query)
                instanceof QueryExecution planned) {
              long batch = (Long) planned.getClass().getMethod("currentBatchId").invoke(planned);
              running.add(new RunningStream(id.toString(), planned.sparkSession(), batch));
            }
          } catch (ReflectiveOperationException e) {
            throw new LinkageError("Cannot ask the stream " + id + " for its batch", e);
          }
        });
    return running;
  }
}
