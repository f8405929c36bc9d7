package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When a join becomes a lookup, and what a user sees of it. */
class JoinPlanningTest extends SparkSuite {
  private static final String JOIN = "SELECT %s * FROM p JOIN #t t ON p = k";

  @BeforeEach
  void createTable() {
    Dataset<Row> rows = range(100, "id AS k", "string(id) AS v");
    rows.createOrReplaceTempView("reference_t");
    export("t", rows, "key=k", "parts=2");
    range(300, "id", "IF(id < 250, id, NULL) AS p").createOrReplaceTempView("p");
  }

  @Test
  void aBroadcastHintOnTheTableCollectsNothing() {
    Plan plan = assertAsSpark(1, JOIN.formatted("/*+ BROADCAST(t) */"));
    assertThat(plan.toString()).contains("mode=broadcast").doesNotContain("Exchange");
  }

  @ParameterizedTest
  @CsvSource({
    "MERGE(t), SortMergeJoin, the table has the hint",
    "SHUFFLE_HASH(t), ShuffledHashJoin, the table has the hint",
    "SHUFFLE_REPLICATE_NL(t), CartesianProduct, the table has the hint",
    "MERGE(p), SortMergeJoin, the other side has the hint",
    "BROADCAST(p), BroadcastHashJoin, no lookup join: the other side has"
  })
  void otherHintsAreObeyed(String hint, String operator, String reason) {
    Plan plan = assertAsSpark(0, JOIN.formatted("/*+ " + hint + " */"));
    assertThat(plan.named(operator)).hasSize(1);
    assertThat(plan.toString()).contains(reason);
  }

  @Test
  void theSettingTurnsItOff() {
    set("spark.massmap.lookupJoin.enabled", false);
    assertThat(assertAsSpark(0, JOIN.formatted("")).toString())
        .contains("spark.massmap.lookupJoin.enabled is false");
    set("spark.massmap.lookupJoin.enabled", "no");
    assertThat(refusal(() -> sql(JOIN.formatted("")).collect())).contains("'no' is neither");
  }

  @Test
  void explainSaysWhyAJoinIsLeftToSpark() {
    Map.of(
            "p FULL JOIN #t ON p = k", "a FULL OUTER join",
            "#t LEFT JOIN p ON p = k", "a LEFT OUTER join with the table on the left",
            "#t LEFT SEMI JOIN p ON p = k AND id > length(v)",
                "a LEFT SEMI join with the table on the left",
            "p JOIN #t ON string(p) = v", "the join has no equality on key column 'k'",
            "p JOIN #t ON p = k + 1", "key column 'k' (BIGINT) is converted, or not compared by =",
            "p JOIN (SELECT max(k) AS k FROM #t GROUP BY v) ON p = k", "Aggregate is between",
            "p JOIN (SELECT * FROM #t LIMIT 100) ON p = k", "GlobalLimit is between")
        .forEach(
            (join, reason) -> {
              assertThat(sql("EXPLAIN SELECT * FROM " + join).first().getString(0))
                  .contains("no lookup join: " + reason);
              assertAsSpark(0, "SELECT * FROM " + join);
            });
  }

  @Test
  void aParquetProbeSideStaysInColumnBatchesAndIsCounted() {
    parquet("p", SPARK.table("p"));
    Plan inner = assertAsSpark(1, JOIN.formatted(""));
    assertThat(inner.named("ColumnarToRow")).isEmpty();
    assertThat(inner.toString()).doesNotContain("Exchange");

    Plan outer = assertAsSpark(1, "SELECT * FROM p LEFT JOIN #t ON p = k AND v != '7'");
    assertThat(outer.metric(Plan.LOOKUP_JOIN, "keysProbed")).isEqualTo(250);
    assertThat(outer.metric(Plan.LOOKUP_JOIN, "hits")).isEqualTo(100);
    assertThat(outer.metric(Plan.LOOKUP_JOIN, "numOutputRows")).isEqualTo(300);
    assertThat(outer.metric(Plan.LOOKUP_JOIN, "bytesRead")).isPositive();
  }

  @Test
  void everyFormOfThePlanShowsTheJoin() {
    set(ADAPTIVE, false);
    for (String mode : List.of("FORMATTED", "EXTENDED", "CODEGEN")) {
      assertThat(sql("EXPLAIN " + mode + " " + JOIN.formatted("")).first().getString(0))
          .contains(Plan.LOOKUP_JOIN);
    }
    assertThat(Plan.of(sql(JOIN.formatted(""))).root().toJSON()).contains(Plan.LOOKUP_JOIN);
  }
}
