package io.massmap.spark.internal.write.task;

import io.massmap.spark.internal.shim.Scala;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SQLExecution;
import scala.Option;

/** Task results go through the job's serializer, and Kryo cannot handle records. */
public final class TaskResults {
  private TaskResults() {}

  /** The work of one task. */
  public interface Task<T extends Serializable> extends Serializable {
    T run(scala.collection.Iterator<InternalRow> rows) throws IOException;
  }

  /** Runs a task on each partition, and returns the results in the order of the partitions. */
  @SuppressWarnings("unchecked") // The rows of a query are InternalRows.
  public static <T extends Serializable> List<T> collect(
      Dataset<Row> data, Class<T> type, Task<T> task) {
    Scala.PartitionFunction function =
        rows -> {
          try {
            return Scala.seq(
                    List.of(toBytes(task.run((scala.collection.Iterator<InternalRow>) rows))))
                .iterator();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    QueryExecution query = data.queryExecution();
    // Only an SQL execution reports to listeners, for which an Observation waits.
    List<Object> results =
        SQLExecution.withNewExecutionId(
            query,
            Option.apply("save"),
            () -> Scala.mapPartitions(query.toRdd(), function).toJavaRDD().collect());
    return results.stream().map(bytes -> fromBytes((byte[]) bytes, type)).toList();
  }

  public static byte[] toBytes(Serializable result) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(result);
    }
    return bytes.toByteArray();
  }

  public static <T> T fromBytes(byte[] bytes, Class<T> type) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("Cannot read a task's outcome", e);
    }
  }
}
