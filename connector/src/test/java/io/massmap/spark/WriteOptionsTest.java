package io.massmap.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.bytes.Sha256;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.rowwise.MassMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.util.QueryExecutionListener;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each write option does to the files. */
class WriteOptionsTest extends SparkSuite {
  @BeforeEach
  void useTheLayoutThatHasBuckets() {
    set("spark.massmap.write.layout", "massmap");
  }

  private MassMap onlyPart(String name) throws IOException {
    assertThat(parts(name)).hasSize(1);
    return MassMap.open(parts(name).get(0));
  }

  private static Object value(MassMap part, Object key) {
    return PlainValues.read(new MessagePackReader().pointTo(part.get(key), 0));
  }

  @Test
  void anInputThatIsBucketedLikeTheTable() {
    range(300, "id", "id * 2 AS v")
        .write()
        .bucketBy(4, "id")
        .option("path", path("bucketed"))
        .saveAsTable("bucketed");
    try {
      table("t", SPARK.table("bucketed"), "key=id", "parts=4");
    } finally {
      SPARK.sql("DROP TABLE bucketed");
    }
    assertAsSpark(1, "SELECT * FROM range(400) r LEFT JOIN #t t ON r.id = t.id");
  }

  @Test
  void aPartHasTheTypesThatRustExpects() throws IOException {
    export("pair", sql("SELECT 'a' AS k, 7 AS v"), "key=k");
    try (MassMap part = onlyPart("pair")) {
      assertThat(part.info().keyType()).isEqualTo("alloc::string::String");
      assertThat(part.info().valueType()).isEqualTo("i32");
      assertThat(value(part, "a")).isEqualTo(7L);
    }
    export("set", sql("SELECT 1 AS a, 2L AS b"), "key=b, A");
    try (MassMap part = onlyPart("set")) {
      assertThat(part.info().keyType()).isEqualTo("(i64, i32)");
      assertThat(part.info().valueType()).isEqualTo("()");
      assertThat(part.get(List.of(2L, 1))).containsExactly(0xc0);
    }
  }

  @Test
  void fieldNamesTurnsArraysIntoMaps() throws IOException {
    Dataset<Row> data = sql("SELECT 'a' AS k, 7 AS n, named_struct('x', 'y') AS s");
    export("bare", data, "key=k");
    export("named", data, "key=k", "fieldNames=true");
    try (MassMap bare = onlyPart("bare");
        MassMap named = onlyPart("named")) {
      assertThat(value(bare, "a")).isEqualTo(List.of(7L, List.of("y")));
      assertThat(value(named, "a")).isEqualTo(Map.of("n", 7L, "s", Map.of("x", "y")));
    }
  }

  @Test
  void partsBucketsAndSeedReachEveryFile() throws IOException {
    export("t", range(100, "id AS k"), "key=k", "parts=3", "buckets=11", "hashSeed=12345");
    assertThat(parts("t")).hasSize(3);
    for (Path file : parts("t")) {
      try (MassMap part = MassMap.open(file)) {
        assertThat(part.info().buckets()).isEqualTo(11);
        assertThat(String.valueOf(part.info().hashParameters())).contains("12345");
      }
    }
    assertThat(sql("SELECT * FROM range(200) JOIN #t ON id = k").count()).isEqualTo(100);
  }

  @Test
  void aBucketOverTheLimitIsRefused() throws IOException {
    DataFrameWriter<Row> writer =
        writer(range(99, "id"), "key=id", "buckets=1", "bucketSizeLimit=50");
    assertThat(refusal(() -> writer.save(path("t")))).contains("bucket", "50");
    assertThat(files("t")).isEmpty();
  }

  @Test
  void droppedNullKeysAreCounted() throws Exception {
    CompletableFuture<Plan> write = new CompletableFuture<>();
    QueryExecutionListener listener =
        new QueryExecutionListener() {
          @Override
          public void onSuccess(String action, QueryExecution query, long nanos) {
            Plan plan = new Plan(query.executedPlan());
            if (plan.toString().contains("nullif_three") && !plan.named("AppendData").isEmpty()) {
              write.complete(plan);
            }
          }

          @Override
          public void onFailure(String action, QueryExecution query, Exception failure) {}
        };
    SPARK.listenerManager().register(listener);
    try {
      Dataset<Row> data = range(10, "IF(id < 3, NULL, id) AS nullif_three");
      assertThat(export("t", data, "key=nullif_three", "onNullKey=drop").count()).isEqualTo(7);
      assertThat(write.get(2, TimeUnit.MINUTES).metric("AppendData", "droppedNullKeys"))
          .isEqualTo(3);
    } finally {
      SPARK.listenerManager().unregister(listener);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "massmap, keep, buckets=5",
    "massmap, latest, orderBy=time",
    "packed, keep, hashSeed=5",
    "packed, latest, orderBy=time"
  })
  void theOrderOfTheRowsDoesNotChangeTheParts(String layout, String policy, String last)
      throws IOException {
    set("spark.massmap.write.layout", layout);
    Dataset<Row> data = range(500, "id % 100 AS k", "id % 3 AS time", "id AS v");

    export("up", data, "key=k", "parts=2", "onDuplicate=" + policy, last);
    export(
        "down", data.orderBy(col("v").desc()), "key=k", "parts=2", "onDuplicate=" + policy, last);
    assertThat(digests("up")).hasSize(2).doesNotHaveDuplicates().isEqualTo(digests("down"));
  }

  private List<String> digests(String name) throws IOException {
    List<String> digests = new ArrayList<>();
    for (Path file : parts(name)) {
      digests.add(Sha256.of(ResidentBytes.map(file), Files.size(file)));
    }
    return digests;
  }
}
