package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Observation;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A write tells Spark's listeners what it did. */
class WriteMetricsTest extends SparkSuite {
  private final AtomicLong records = new AtomicLong();
  private final AtomicLong bytes = new AtomicLong();
  private final AtomicLong bytesRead = new AtomicLong();

  private void measure(Runnable write) throws TimeoutException {
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            records.addAndGet(task.taskMetrics().outputMetrics().recordsWritten());
            bytes.addAndGet(task.taskMetrics().outputMetrics().bytesWritten());
            bytesRead.addAndGet(task.taskMetrics().inputMetrics().bytesRead());
          }
        };
    SPARK.sparkContext().listenerBus().waitUntilEmpty();
    SPARK.sparkContext().addSparkListener(listener);
    try {
      write.run();
      SPARK.sparkContext().listenerBus().waitUntilEmpty();
    } finally {
      SPARK.sparkContext().removeSparkListener(listener);
    }
  }

  private long dataBytes() throws IOException {
    return files("t").stream()
        .filter(file -> !file.getParent().endsWith("_massmap"))
        .mapToLong(file -> file.toFile().length())
        .sum();
  }

  @ParameterizedTest
  @Timeout(120)
  @CsvSource({"massmap, key, k", "odht, key, k", "mmap-vector, value, v", "mmap-vector, index, k"})
  void observationsAndTaskMetricsCountEachRowOnce(String format, String option, String column)
      throws Exception {
    Observation observation = new Observation();
    Dataset<Row> rows =
        range(100, "id AS k", "id AS v").observe(observation, functions.expr("count(*) AS n"));
    DataFrameWriter<Row> writer = rows.write().format(format).option(option, column);
    measure(() -> (option.equals("index") ? writer.option("parts", 2) : writer).save(path("t")));
    assertThat(observation.getAsJava()).containsEntry("n", 100L);
    assertThat(records).hasValue(100);
    assertThat(bytes).hasValue(dataBytes());

    Observation unread = new Observation();
    range(1, "id AS k", "id AS v")
        .observe(unread, functions.expr("count(*) AS n"))
        .write()
        .format(format)
        .option(option, column)
        .mode("ignore")
        .save(path("t"));
    assertThat(unread.getAsJava()).containsEntry("n", 0L);
  }

  @Test
  void deletesAndCompactionsCountToo() throws Exception {
    export("t", range(100, "id AS k"), "key=k", "parts=1");
    long before = dataBytes();
    MassMapTable table = MassMapTable.forPath(SPARK, path("t"));
    measure(() -> table.delete(range(10, "id AS k")));
    assertThat(records).hasValue(10);
    measure(table::compact);
    assertThat(bytesRead).hasValueGreaterThanOrEqualTo(before);
    assertThat(records).hasValue(100);
    assertThat(bytes).hasValue(dataBytes() - before);
  }
}
