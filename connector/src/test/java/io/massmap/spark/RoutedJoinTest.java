package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoutedJoinTest extends SparkSuite {
  private static final String JOIN = "SELECT * FROM p LEFT JOIN #t t ON p = k";

  @BeforeEach
  void createTable() {
    goRemote();
    Dataset<Row> rows = range(1000, "id AS k", "string(id) AS v");
    rows.createOrReplaceTempView("reference_t");
    export("t", rows, "key=k", "parts=5");
    range(3000, "id", "IF(id < 2500, int(id % 1200), NULL) AS p").createOrReplaceTempView("p");
    set(JOIN_MODE, "routed");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachTaskReadsOnePartAndOnlyTheProbeSideIsShuffled(boolean adaptive) {
    set(ADAPTIVE, adaptive);
    set(READ_MODE, "mapped");
    Plan plan = assertAsSpark(1, JOIN);
    assertThat(plan.toString()).contains("mode=routed");
    assertThat(plan.named("Exchange")).hasSize(1);
    assertThat(assertAsSpark(1, JOIN).metric(Plan.LOOKUP_JOIN, "cacheHits")).isEqualTo(5);
  }

  @Test
  void aProbeSideThatIsPartitionedAlikeIsNotShuffled() {
    set(READ_MODE, "mapped");
    range(3000, "id AS p")
        .write()
        .bucketBy(5, "p")
        .option("path", path("b"))
        .saveAsTable("bucketed");
    try {
      String join = "SELECT * FROM bucketed JOIN #t ON p = k";
      assertThat(assertAsSpark(1, join).named("Exchange")).isEmpty();
      assertThat(assertAsSpark(1, join).metric(Plan.LOOKUP_JOIN, "cacheHits")).isEqualTo(5);
    } finally {
      SPARK.sql("DROP TABLE bucketed");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHotKeyIsSharedOutAndStillGroupsAsOne(boolean adaptive) {
    set(ADAPTIVE, adaptive);
    set("spark.sql.adaptive.advisoryPartitionSizeInBytes", "1k");
    SPARK
        .range(0, 20_000, 1, 8)
        .selectExpr("xxhash64(id) AS noise", "IF(id % 10 = 0, id, 7) AS p")
        .createOrReplaceTempView("p");
    Dataset<Row> joined = sql(JOIN);
    List<Integer> sizes = joined.javaRDD().glom().map(List::size).collect();
    assertThat(sizes.stream().mapToInt(size -> size).sum()).isEqualTo(20_000);
    assertThat(Collections.max(sizes)).isLessThan(7000);
    assertAsSpark(1, "SELECT p, count(*), max(noise), max(v) FROM p JOIN #t ON p = k GROUP BY p");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fewRowsNoRowsAndOneShuffleUsedTwice(boolean adaptive) {
    set(ADAPTIVE, adaptive);
    assertAsSpark(1, "SELECT * FROM range(1) JOIN #t ON id = k");
    assertRowsAsSpark("SELECT count(*) FROM (SELECT * FROM p WHERE hash(id) = 1) JOIN #t ON p = k");
    assertAsSpark(
        2, "SELECT v FROM p JOIN #t ON p = k UNION ALL SELECT v || 'x' FROM p JOIN #t ON p = k");
  }

  @Test
  void aKeyTooWideForTheTableIsAMissEvenUnderAnsi() {
    set("spark.sql.ansi.enabled", true);
    table("narrow", range(50, "int(id) AS k"), "key=k", "parts=3");
    assertAsSpark(
        1, "SELECT * FROM range(100) LEFT JOIN #narrow ON IF(id < 30, id, id + 4294967266) = k");
  }

  @Test
  void autoRoutesATableThatOutgrowsTheCacheUnlessItHasAHint() {
    set(JOIN_MODE, "auto");
    assertThat(assertAsSpark(1, JOIN).toString())
        .contains("mode=broadcast")
        .doesNotContain("Exchange");
    set(CACHE_MAX_BYTES, "1k");
    assertThat(assertAsSpark(1, JOIN).toString()).contains("mode=routed");
    assertThat(assertAsSpark(1, JOIN.replace("*", "/*+ BROADCAST(t) */ *")).toString())
        .contains("mode=broadcast");
  }
}
