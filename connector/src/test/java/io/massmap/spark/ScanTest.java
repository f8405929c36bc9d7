package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.Statistics;
import org.apache.spark.sql.execution.SparkPlan;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Reading a table without a join. */
class ScanTest extends SparkSuite {
  private static final String SCAN = "BatchScan";

  private Dataset<Row> table;

  @BeforeEach
  void createTable() {
    Dataset<Row> rows =
        range(5000, "id AS k", "md5(string(id)) AS v", "named_struct('a', id, 'b', -id) AS s");
    rows.createOrReplaceTempView("reference_t");
    table = export("t", rows, "key=k", "parts=2");
  }

  @Test
  void aReadWithAGivenSchemaStaysAtItsVersion() {
    export("pinned", range(30, "id"), "key=id");
    Dataset<Row> before = SPARK.read().format("massmap").schema("id BIGINT").load(path("pinned"));
    assertThat(export("pinned", range(5, "id"), "key=id").count()).isEqualTo(5);
    assertThat(before.count()).isEqualTo(30);
  }

  @Test
  void readsOnlyTheColumnsAskedForInBatches() {
    SparkPlan scan = assertAsSpark(0, "SELECT s.b, k FROM #t").named(SCAN).get(0);
    assertThat(scan.supportsColumnar()).isTrue();
    assertThat(scan.schema().fieldNames()).containsExactly("k", "s");
    assertAsSpark(0, "SELECT 1 FROM #t");
  }

  @Test
  void aLargePartIsSplitAcrossTasks() {
    set("spark.sql.files.maxPartitionBytes", 50_000);
    assertThat(table.rdd().getNumPartitions()).isGreaterThan(4);
    assertAsSpark(0, "SELECT * FROM #t");
  }

  @Test
  void statisticsFollowColumnsAndKeys() {
    // Spark 4 asks for a row count only on behalf of its cost-based optimizer.
    set("spark.sql.cbo.enabled", true);
    Statistics all = scanStatistics(table);
    assertThat(all.rowCount().get().longValue()).isEqualTo(5000);
    assertThat(all.sizeInBytes().longValue()).isBetween(200_000L, 600_000L);
    assertThat(scanStatistics(table.select("k")).sizeInBytes()).isLessThan(all.sizeInBytes());
    assertThat(scanStatistics(table.where("k IN (1, 2)")).rowCount().get().longValue())
        .isEqualTo(2);
  }

  private static Statistics scanStatistics(Dataset<Row> query) {
    return query.queryExecution().optimizedPlan().collectLeaves().head().stats();
  }

  @Test
  void countNeedsOnlyTheManifest() throws IOException {
    assertAsSpark(0, "SELECT count(*) FROM #t WHERE k < 10");
    assertAsSpark(0, "SELECT count(*) FROM #t WHERE k IN (1, -1)");
    assertAsSpark(0, "SELECT count(*) FROM (SELECT * FROM #t LIMIT 7)");
    assertAsSpark(0, "SELECT count(*), max(k) FROM #t");
    for (Path part : parts("t")) {
      Files.delete(part);
    }
    assertThat(table.count()).isEqualTo(5000);
    assertAsSpark(0, "SELECT count(*), count(1) + 1 FROM #t WHERE k IS NOT NULL");
  }

  @Test
  void aLimitReadsOnlyThePartsThatItNeeds() throws IOException {
    assertThat(Rows.of(table.limit(4000))).hasSize(4000).doesNotHaveDuplicates();
    assertThat(Rows.of(table.offset(2400).limit(400))).hasSize(400);
    assertThat(Rows.of(table.where("k >= 4990").limit(10))).hasSize(10);
    Files.delete(parts("t").get(1));
    assertThat(Rows.of(table.limit(5).repartition(2))).hasSize(5);
  }

  @Test
  void filtersOnTheKeyAreLookups() {
    for (String filter :
        List.of(
            "k = 7",
            "k <=> 7",
            "k IN (7, 7, 42, -1, NULL)",
            "k IN (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12) AND s.a > 3",
            "k = 7 OR (k = 42 AND v = 'other')")) {
      Plan plan = assertAsSpark(0, "SELECT * FROM #t WHERE " + filter);
      assertThat(plan.metric(SCAN, "bytesRead")).as(filter).isBetween(1L, 5000L);
    }
    for (String filter : List.of("k = 7 OR s.a = 9", "k NOT IN (7, 42)")) {
      Plan plan = assertAsSpark(0, "SELECT * FROM #t WHERE " + filter);
      assertThat(plan.metric(SCAN, "bytesRead")).as(filter).isGreaterThan(200_000);
    }
  }

  @Test
  void filtersOnACompositeKey() {
    table("c", range(900, "id % 30 AS a", "string(id DIV 30) AS b"), "key=a,b", "parts=3");
    Map.of(
            "b IN ('1', '2') AND a IN (3, 4, 99)", 4L,
            "(a = 1 AND b = '2') OR (a = 3 AND b = '4')", 4L,
            "a = 1", 900L)
        .forEach(
            (filter, rowsRead) -> {
              Plan plan = assertAsSpark(0, "SELECT * FROM #c WHERE " + filter);
              assertThat(plan.metric(SCAN, "numOutputRows")).as(filter).isEqualTo(rowsRead);
            });
  }

  @Test
  void aGivenSchemaPicksColumns() {
    Dataset<Row> some = SPARK.read().format("massmap").schema("v STRING, k BIGINT").load(path("t"));
    some.createOrReplaceTempView("massmap_some");
    sql("SELECT v, k FROM reference_t").createOrReplaceTempView("reference_some");
    assertAsSpark(0, "SELECT * FROM #some");
    assertAsSpark(1, "SELECT * FROM range(9) JOIN #some ON id = k");
    DataFrameReader misfit = SPARK.read().format("massmap").schema("k INT, vv STRING");
    assertThat(refusal(() -> misfit.load(path("t")).collect()))
        .contains("stored as BIGINT, not INT", "did you mean 'v'?");
  }

  @Test
  void aFolderThatIsNotATableIsNamed() throws IOException {
    assertThat(refusal(() -> load(path("missing")))).contains(path("missing"), "does not exist");
    assertThat(refusal(() -> load(folder.toString()))).contains("not a massmap table");
  }
}
