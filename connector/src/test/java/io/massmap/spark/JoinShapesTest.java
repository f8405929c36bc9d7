package io.massmap.spark;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The lookup join among other operators. */
class JoinShapesTest extends SparkSuite {
  private Dataset<Row> table;

  @BeforeEach
  void createTable() {
    Dataset<Row> rows = range(100, "id AS k", "id * 7 % 120 AS a", "id % 10 AS b");
    rows.createOrReplaceTempView("reference_t");
    table = export("t", rows, "key=k", "parts=2");
    range(3000, "id", "id % 150 AS p").createOrReplaceTempView("p");
  }

  @Test
  void selfJoinsAndChains() {
    assertAsSpark(1, "SELECT * FROM #t x JOIN #t y ON x.a = y.k");
    assertAsSpark(1, "SELECT * FROM #t x JOIN #t y ON x.k = y.a");
    assertAsSpark(2, "SELECT * FROM p LEFT JOIN #t x ON p = x.k LEFT JOIN #t y ON x.a = y.k");
  }

  @Test
  void aCachedProbeSideAndACachedResult() {
    try {
      SPARK.catalog().cacheTable("p");
      Plan plan = assertAsSpark(1, "SELECT * FROM p JOIN #t ON p = k");
      assertThat(plan.lookup().operators()).anyMatch(InMemoryTableScanExec.class::isInstance);
      SPARK.catalog().clearCache();

      sql("SELECT * FROM p LEFT JOIN #t ON p = k").cache().createOrReplaceTempView("massmap_j");
      sql("SELECT * FROM p LEFT JOIN reference_t ON p = k").createOrReplaceTempView("reference_j");
      plan = assertAsSpark(1, "SELECT id, a FROM #j WHERE id > 5");
      assertThat(plan.operators()).anyMatch(InMemoryTableScanExec.class::isInstance);
    } finally {
      SPARK.catalog().clearCache();
    }
  }

  @ParameterizedTest(name = "adaptive {0}")
  @ValueSource(booleans = {true, false})
  void onlyIdenticalJoinsAreReused(boolean adaptive) {
    set(ADAPTIVE, adaptive);
    Dataset<Row> other = range(100, "id AS k", "id AS a", "id % 10 AS b");
    other.createOrReplaceTempView("reference_u");
    export("u", other, "key=k", "parts=2");
    String join = "SELECT sum(%s) FROM p JOIN (SELECT * FROM %s WHERE k > %d) ON p = k";
    List<String> joins =
        List.of(
            join.formatted("a", "#t", 5),
            join.formatted("a", "#t", 6),
            join.formatted("b", "#t", 5),
            join.formatted("a", "#u", 5),
            join.formatted("a", "#t", 5));
    // Spark would fold the queries together before the planner could see them.
    set(
        "spark.sql.optimizer.excludedRules",
        "org.apache.spark.sql.catalyst.optimizer.MergeScalarSubqueries,"
            + "org.apache.spark.sql.catalyst.optimizer.MergeSubplans,"
            + "org.apache.spark.sql.execution.planmerging.MergeSubplans");
    Plan union = assertAsSpark(4, String.join(" UNION ALL ", joins));
    assertThat(union.named("ReusedExchange")).hasSize(1);

    Plan subqueries = assertAsSpark(4, "SELECT (" + String.join("), (", joins) + ")");
    assertThat(subqueries.named("Reused")).hasSize(1);
  }

  @Test
  void aLimitAboveTheJoinStopsIt() {
    Dataset<Row> limited =
        sql("SELECT a FROM range(0, 1000000, 1, 1) JOIN #t ON id % 9 = k LIMIT 3");
    assertThat(Rows.of(limited)).containsExactly("[0]", "[14]", "[7]");
    assertThat(Plan.of(limited).metric(Plan.LOOKUP_JOIN, "keysProbed")).isBetween(3L, 10_000L);
    assertAsSpark(1, "SELECT count(a) FROM (SELECT * FROM p JOIN #t ON p = k LIMIT 2500)");
    assertAsSpark(1, "SELECT * FROM p JOIN #t ON p = k ORDER BY a, id LIMIT 5");
  }

  @Test
  void operatorsAboveTheJoinMayMultiplyOrKeepItsRows() {
    String join = " FROM p LEFT JOIN #t ON p = k";
    assertAsSpark(1, "SELECT id, explode(array(a, b))" + join);
    assertAsSpark(1, "SELECT a, b, count(*), max(string(id))" + join + " GROUP BY CUBE (a, b)");
    assertAsSpark(1, "SELECT count(*)" + join + " WHERE a IS NULL OR a > id");
  }

  @ParameterizedTest(name = "adaptive {0}")
  @ValueSource(booleans = {true, false})
  void scalarSubqueries(boolean adaptive) {
    set(ADAPTIVE, adaptive);
    String four = "(SELECT max(id) FROM range(5))";
    assertAsSpark(1, "SELECT * FROM p LEFT JOIN #t ON p + " + four + " = k AND b + p > " + four);
    assertAsSpark(1, "SELECT * FROM p JOIN (SELECT * FROM #t WHERE b > " + four + ") ON p = k");
    assertAsSpark(1, "SELECT id, (SELECT max(a) FROM p JOIN #t ON p = k) FROM range(2)");
  }

  @ParameterizedTest(name = "adaptive {0}")
  @ValueSource(booleans = {true, false})
  void aPartitionedProbeSide(boolean adaptive) {
    set(ADAPTIVE, adaptive);
    range(60, "id", "id % 3 AS p").write().partitionBy("p").parquet(path("days"));
    SPARK
        .read()
        .schema("id BIGINT, p BIGINT")
        .parquet(path("days"))
        .createOrReplaceTempView("days");
    assertAsSpark(1, "SELECT * FROM days JOIN #t ON p = k");
    assertAsSpark(1, "SELECT /*+ BROADCAST(t) */ * FROM days JOIN #t t ON p = k WHERE a = 7");
    Plan pruned = assertAsSpark(0, "SELECT * FROM days JOIN #t ON p = k WHERE a = 7");
    assertThat(pruned.toString()).contains("lets Spark skip partitions");
    assertThat(pruned.metric("Scan parquet", "numOutputRows")).isEqualTo(20);

    set("spark.sql.optimizer.dynamicPartitionPruning.reuseBroadcastOnly", false);
    set("spark.sql.optimizer.dynamicPartitionPruning.useStats", false);
    set("spark.sql.optimizer.dynamicPartitionPruning.fallbackFilterRatio", 1000);
    Plan plan = assertAsSpark(1, "SELECT * FROM days JOIN #t ON p = k WHERE a = 7");
    assertThat(plan.metric(Plan.LOOKUP_JOIN, "keysProbed")).isEqualTo(20);
  }

  @Test
  void aProbeSideThatEndsInAShuffle() {
    assertAsSpark(1, "SELECT * FROM (SELECT p, count(*) FROM p GROUP BY p) JOIN #t ON p = k");
    assertAsSpark(1, "SELECT * FROM (SELECT * FROM p DISTRIBUTE BY p) LEFT JOIN #t ON p = k");
    set(BROADCAST_THRESHOLD, -1);
    assertAsSpark(
        1,
        "SELECT * FROM (SELECT * FROM p DISTRIBUTE BY p) x JOIN #t ON x.p = k"
            + " JOIN range(90) y ON x.p = y.id");
  }

  @Test
  void unionsOfJoins() {
    assertAsSpark(
        2,
        "SELECT id, a FROM p JOIN #t ON p = k UNION ALL SELECT id, id FROM range(5)"
            + " UNION ALL SELECT id, b FROM p LEFT JOIN #t ON id = k");
    assertRowsAsSpark("SELECT * FROM (SELECT p FROM p UNION ALL SELECT id FROM p) JOIN #t ON p = k")
        .lookup();
  }

  @Test
  void moreColumnsThanSparkGeneratesCodeFor() {
    String[] columns =
        IntStream.range(0, 120).mapToObj(i -> "id + " + i + " AS c" + i).toArray(String[]::new);
    table("wide", range(20, columns), "key=c0");
    assertAsSpark(1, "SELECT * FROM reference_wide p LEFT JOIN #wide t ON p.c5 = t.c0");
    assertAsSpark(1, "SELECT t.c119 FROM #wide p JOIN #wide t ON p.c5 = t.c0");
  }

  @Test
  void aStreamJoinsAStaticTable() throws Exception {
    Dataset<Row> events = parquet("events", range(200, "id"));
    StreamingQuery stream =
        SPARK
            .readStream()
            .schema(events.schema())
            .parquet(path("events"))
            .join(table, expr("id = k"), "left")
            .writeStream()
            .format("memory")
            .queryName("enriched")
            .option("checkpointLocation", path("checkpoint"))
            .start();
    try {
      stream.processAllAvailable();
      Dataset<Row> expected = sql("SELECT * FROM events LEFT JOIN reference_t ON id = k");
      Rows.assertSame("the stream", SPARK.table("enriched"), expected);
      ByteArrayOutputStream plan = new ByteArrayOutputStream();
      scala.Console.withOut(
          plan,
          () -> {
            stream.explain();
            return null;
          });
      assertThat(plan.toString(StandardCharsets.UTF_8)).contains(Plan.LOOKUP_JOIN);
    } finally {
      stream.stop();
    }
  }

  /** Neighbours with one key share a lookup, but not the outcome of a condition. */
  @ParameterizedTest
  @ValueSource(strings = {"int", "bigint"})
  void runsOfOneKeyOnTheProbeSide(String type) {
    table("clustered", range(400, "id * 2 AS k", "id AS v"), "key=k", "parts=2");
    parquet(
        "lines",
        range(9000, "IF(id % 29 < 2, NULL, " + type + "(id DIV 7)) AS pk", "id % 500 AS n"));
    for (String kind : List.of("", "LEFT", "LEFT SEMI", "LEFT ANTI")) {
      assertAsSpark(1, "SELECT * FROM lines " + kind + " JOIN #clustered ON pk = k AND n > v");
    }
    Plan plan = assertAsSpark(1, "SELECT * FROM lines JOIN #clustered ON pk = k");
    assertThat(plan.metric(Plan.LOOKUP_JOIN, "keysProbed"))
        .isEqualTo(sql("SELECT * FROM lines WHERE pk IS NOT NULL").count());
    assertThat(plan.metric(Plan.LOOKUP_JOIN, "hits"))
        .isEqualTo(plan.metric(Plan.LOOKUP_JOIN, "numOutputRows"));
  }

  /** Each batch has other words under the same ids, and more of them than are cached. */
  @Test
  void aProbeSidesStringsAreItsOwnWithOrWithoutADictionary() {
    set("spark.sql.parquet.columnarReaderBatchSize", 700);
    table("words", range(10, "id AS k"), "key=k");
    range(
            9000,
            "id % 12 AS k",
            "IF(id % 11 = 0, NULL, string(id % 600 + id div 1500)) AS few",
            "repeat('é', int(id % 4)) || md5(string(id)) AS many")
        .write()
        .option("maxRecordsPerFile", 1500)
        .option("parquet.enable.dictionary#many", false)
        .parquet(path("wordy"));
    SPARK.read().parquet(path("wordy")).createOrReplaceTempView("wordy");

    assertAsSpark(1, "SELECT few, many, length(many) FROM wordy LEFT JOIN #words USING (k)");
    assertAsSpark(
        1,
        "SELECT k, min(few), max(few), min(many), max(many) FROM wordy JOIN #words USING (k) GROUP BY k");
  }
}
