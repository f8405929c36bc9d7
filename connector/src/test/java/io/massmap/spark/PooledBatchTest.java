package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Which version the threads of a pool see, in {@code foreachBatch} and beside it. */
class PooledBatchTest extends SparkSuite {
  @AutoClose("shutdown")
  private final ExecutorService older = Executors.newSingleThreadExecutor();

  /** Its thread starts in the first batch, and keeps that one's properties. */
  @AutoClose("shutdown")
  private final ExecutorService younger = Executors.newSingleThreadExecutor();

  private void put(String value) {
    writer(range(1, "1 AS k", "'" + value + "' AS v"), "key=k").mode("overwrite").save(path("t"));
  }

  private static String valueOf(Dataset<Row> rows) {
    return rows.select("v").collectAsList().get(0).getString(0);
  }

  @Test
  void aJoinWithTheBatchSeesItsVersionAndAPlainQueryTheLoadedOne() throws Exception {
    put("loaded");
    Dataset<Row> table = load(path("t"));
    older.submit(() -> {}).get();
    List<List<String>> seen = new CopyOnWriteArrayList<>();
    VoidFunction2<Dataset<Row>, Long> eachBatch =
        (batch, number) -> {
          List<String> values = new ArrayList<>();
          for (ExecutorService pool : List.of(older, younger)) {
            values.add(pool.submit(() -> valueOf(batch.join(table, "k"))).get());
            values.add(pool.submit(() -> valueOf(table.join(batch, "k"))).get());
          }
          put("after " + number);
          values.add(valueOf(batch.join(table, "k")));
          batch.persist();
          values.add(older.submit(() -> valueOf(table.join(batch, "k"))).get());
          batch.unpersist();
          values.add(older.submit(() -> valueOf(table)).get());
          values.add(older.submit(() -> valueOf(batch.join(load(path("t")), "k"))).get());
          seen.add(values);
        };
    put("a");
    Path input = Files.createDirectories(folder.resolve("in"));
    Files.writeString(input.resolve("0.csv"), "1");
    Files.writeString(input.resolve("1.csv"), "1");
    StreamingQuery query =
        SPARK
            .readStream()
            .schema("k INT")
            .option("maxFilesPerTrigger", 1)
            .csv(input.toString())
            .writeStream()
            .foreachBatch(eachBatch)
            .option("checkpointLocation", path("checkpoint"))
            .start();
    try {
      query.processAllAvailable();
      assertThat(younger.submit(() -> valueOf(table)).get()).isEqualTo("loaded");
      assertThat(valueOf(table)).isEqualTo("loaded");
    } finally {
      query.stop();
    }

    String b = "after 0";
    assertThat(seen)
        .containsExactly(
            List.of("a", "a", "a", "a", "a", "a", "loaded", "after 0"),
            List.of(b, b, b, b, b, b, "loaded", "after 1"));
  }
}
