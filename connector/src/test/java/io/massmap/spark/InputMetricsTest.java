package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The input of tasks, as Spark's listeners and its UI get it. */
class InputMetricsTest extends SparkSuite {
  private static final String JOIN = "SELECT * FROM p JOIN #t ON id = k";

  private record Input(long bytes, long records, Plan plan) {
    long counted(String operator, String metric) {
      return plan.metric(operator, metric);
    }
  }

  private static Input run(Dataset<Row> query) throws TimeoutException {
    AtomicLong bytes = new AtomicLong();
    AtomicLong records = new AtomicLong();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            bytes.addAndGet(task.taskMetrics().inputMetrics().bytesRead());
            records.addAndGet(task.taskMetrics().inputMetrics().recordsRead());
          }
        };
    SPARK.sparkContext().listenerBus().waitUntilEmpty();
    SPARK.sparkContext().addSparkListener(listener);
    try {
      query.collect();
      SPARK.sparkContext().listenerBus().waitUntilEmpty();
    } finally {
      SPARK.sparkContext().removeSparkListener(listener);
    }
    return new Input(bytes.get(), records.get(), Plan.of(query));
  }

  private void createTable() {
    export("t", range(2000, "id AS k", "md5(string(id)) AS v"), "key=k", "parts=2");
    range(3000, "id").createOrReplaceTempView("p");
  }

  @Test
  void aLocalTableCountsOnceBesideAnyProbeSide() throws TimeoutException {
    createTable();
    Input scan = run(sql("SELECT * FROM #t"));
    assertThat(scan.bytes)
        .isGreaterThan(2000 * 32)
        .isEqualTo(scan.counted("BatchScan", "bytesRead"));
    assertThat(scan.records).isEqualTo(2000);
    Input keys = run(sql("SELECT * FROM #t WHERE k IN (1, 2, -1)"));
    assertThat(keys.bytes).isGreaterThan(2 * 32).isEqualTo(keys.counted("BatchScan", "bytesRead"));
    assertThat(keys.records).isEqualTo(2);

    Input overRange = run(sql(JOIN));
    long lookedUp = overRange.counted(Plan.LOOKUP_JOIN, "bytesRead");
    assertThat(overRange.bytes).isGreaterThan(2000 * 32).isEqualTo(lookedUp);
    assertThat(overRange.records).isEqualTo(3000 + 2000);
    Input probe = run(parquet("p", range(3000, "id")).where("id IS NOT NULL"));
    assertThat(run(sql(JOIN)).bytes).isEqualTo(probe.bytes + lookedUp);
    long hits = run(sql("SELECT * FROM range(2000) JOIN #t ON id = k")).bytes;
    assertThat(run(sql("SELECT * FROM #t x JOIN #t y ON x.k + 0 = y.k")).bytes)
        .isEqualTo(scan.bytes + hits);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ranged", "mapped"})
  void aRemoteTableCountsWhatWasFetched(String mode) throws TimeoutException {
    goRemote();
    createTable();
    set(READ_MODE, mode);
    Input join = run(sql(JOIN));
    long fetched = join.counted(Plan.LOOKUP_JOIN, "bytesFetched");
    assertThat(join.bytes).isGreaterThanOrEqualTo(fetched).isLessThan(fetched + 2000 * 32);
    Input scan = run(sql("SELECT * FROM #t"));
    long least = scan.counted("BatchScan", mode.equals("ranged") ? "bytesFetched" : "bytesRead");
    assertThat(least).isGreaterThan(2000 * 32);
    assertThat(scan.bytes).isGreaterThanOrEqualTo(least).isLessThan(least + 2000 * 32);
  }

  @ParameterizedTest
  @ValueSource(strings = {"odht", "mmap-vector"})
  void theOtherSourcesCountToo(String format) throws TimeoutException {
    Dataset<Row> table = AnySource.write(format, path("t"));
    assertThat(run(table).bytes).isGreaterThanOrEqualTo(3 * Long.BYTES);
    assertThat(run(AnySource.join(table)).bytes).isGreaterThanOrEqualTo(3 * Long.BYTES);
  }
}
