package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.execution.CodegenSupport;
import org.apache.spark.sql.execution.UnionExec;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A join fails where Spark's broadcast of the table does, and not for rows that it reads ahead. */
class JoinErrorsTest extends SparkSuite {
  /** Fails from the fourth row on, which is the first with no match. */
  private static final String CAST = "cast(IF(id < 3, '1', 'n/a') AS INT)";

  private static final String PROBE = "(SELECT id, %s AS z FROM p)".formatted(CAST);

  @BeforeEach
  void createTable() {
    set("spark.sql.ansi.enabled", true);
    set(ADAPTIVE, false);
    Dataset<Row> rows = range(3, "id AS k", "id AS a", "nullif(id, 1) AS n");
    rows.hint("broadcast").createOrReplaceTempView("reference_t");
    export("t", rows, "key=k");
    SPARK.range(0, 100, 1, 1).createOrReplaceTempView("p");
    UDF1<Long, Long> small =
        number -> {
          if (number == null || number >= 3) {
            throw new IllegalArgumentException("n/a");
          }
          return number;
        };
    SPARK.udf().register("small", small, DataTypes.LongType);
  }

  private static void assertBothFail(String query, String error) {
    for (String table : List.of("reference_", "massmap_")) {
      assertThatThrownBy(() -> SPARK.sql(query.replace("#", table)).collect(), "%s", query)
          .hasStackTraceContaining(error);
    }
    assertThat(Plan.of(sql(query)).named(Plan.LOOKUP_JOIN)).isNotEmpty();
  }

  @ParameterizedTest(name = "column batches {0}, mode {1}, adaptive {2}")
  @CsvSource({"false, broadcast, false", "true, routed, true"})
  void aProbeColumnIsComputedOnlyForTheRowsThatAreReturned(
      boolean columnar, String mode, boolean adaptive) {
    if (columnar) {
      parquet("p", SPARK.table("p"));
    }
    set(JOIN_MODE, mode);
    set(ADAPTIVE, adaptive);
    String all = "%s z, small(id) u, 6 DIV (3 - id) d, IF(id < 3, 0, raise_error('no')) r";
    Plan plan =
        assertAsSpark(
            1,
            "SELECT * FROM (SELECT id, %s FROM p) JOIN #t ON id = k"
                .formatted(all.formatted(CAST)));
    assertThat(plan.named("MassMapProbeRows")).hasSize(columnar ? 0 : 1);
    assertAsSpark(1, "SELECT z FROM " + PROBE + " LEFT SEMI JOIN #t ON id = k");
    assertAsSpark(1, "SELECT * FROM #t RIGHT JOIN " + PROBE + " ON id = k WHERE nvl(a, 9) < 9");
    assertAsSpark(1, "SELECT z FROM " + PROBE + " WHERE id = 0 OR id IN (SELECT k FROM #t)");
    assertAsSpark(1, "SELECT z FROM " + PROBE + " LEFT ANTI JOIN #t ON IF(id < 3, 7, 0) = k");
    assertAsSpark(
        2, "SELECT z FROM " + PROBE + " JOIN #t x ON id % 3 = x.k JOIN #t y ON id + x.a = y.k");
    assertBothFail("SELECT z FROM " + PROBE + " JOIN #t ON id % 3 = k", "CAST_INVALID_INPUT");
    assertBothFail("SELECT a FROM " + PROBE + " JOIN #t ON z = k", "CAST_INVALID_INPUT");
  }

  @Test
  void theColumnMayComeFromBelowOtherOperators() {
    set(ADAPTIVE, true);
    String lookup = "SELECT z FROM (%s) JOIN #t ON id = k";
    for (String probe :
        List.of(
            "SELECT id, 6 DIV (sum(id) - 3) AS z FROM p GROUP BY id",
            "SELECT n AS id, 6 DIV (sum(n) - 3) AS z FROM (SELECT id % 100 n FROM p) GROUP BY n",
            "SELECT min(id) AS id, round(avg(id), 2) + stddev(id) + sum(id * 1.5) AS z FROM p",
            "SELECT min(id) AS id, max(id) - min(id) AS z FROM p UNION ALL SELECT 1, count(*) DIV 2 FROM p",
            "SELECT id, hash(z) AS z FROM " + PROBE + " WHERE rand(1) < 2",
            "SELECT id, z FROM " + PROBE + " LEFT JOIN reference_t r ON id % 2 = r.a",
            "SELECT id, z FROM " + PROBE + " JOIN reference_t r ON id >= r.a",
            "SELECT * FROM " + PROBE + " LIMIT 50")) {
      assertAsSpark(1, lookup.formatted(probe));
    }

    SPARK.range(0, 100, 1, 2).createOrReplaceTempView("p");
    String union =
        lookup.formatted(
            "SELECT * FROM %s UNION ALL SELECT id, 7 FROM p UNION ALL SELECT id, int(small(id)) FROM p"
                .formatted(PROBE));
    if (CodegenSupport.class.isAssignableFrom(UnionExec.class)) {
      assertAsSpark(1, union);
    } else {
      assertBothFail(union, "n/a");
    }
  }

  @Test
  void whatSparkComputesForEveryRowStillFails() {
    assertBothFail(
        "SELECT z FROM (SELECT max(id) m, 6 DIV min(id) z FROM p) JOIN #t ON m = k",
        "DIVIDE_BY_ZERO");
    assertBothFail("SELECT z FROM " + PROBE + " JOIN #t ON id = k WHERE z > 0", "CAST_INVALID");
    assertBothFail("SELECT a FROM " + PROBE + " LEFT JOIN #t ON id = k AND z > a", "CAST_INVALID");
    set(CODE_GENERATION, false);
    assertBothFail("SELECT z FROM " + PROBE + " JOIN #t ON id = k", "CAST_INVALID_INPUT");
  }

  @ParameterizedTest(name = "column batches {0}, generated code {1}, mode {2}")
  @CsvSource({"false, true, routed", "true, true, broadcast", "false, false, broadcast"})
  void aRowPastALimitNeverFails(boolean columnar, boolean generated, String mode) {
    if (columnar) {
      parquet("p", SPARK.table("p"));
    }
    set(CODE_GENERATION, generated);
    set(JOIN_MODE, mode);
    for (String query :
        List.of(
            "SELECT z FROM " + PROBE + " LEFT JOIN #t ON id = k",
            "SELECT a FROM (SELECT * FROM p WHERE small(id) >= 0) JOIN #t ON id % 3 = k",
            "SELECT id, a FROM p LEFT JOIN #t ON small(id) + 1 = k",
            "SELECT id, a FROM p LEFT JOIN #t ON nullif(id, 2) % 3 = k AND small(id) >= a")) {
      assertAsSpark(1, query + " LIMIT 3");
      assertBothFail(query + " LIMIT 4", "n/a");
    }
    assertAsSpark(
        2, "SELECT y.a FROM p JOIN #t x ON small(id) = x.k JOIN #t y ON x.a = y.k LIMIT 3");
  }

  @Test
  void conditionsAreTestedInSparksOrder() {
    parquet("stored", SPARK.table("massmap_t"))
        .hint("broadcast")
        .createOrReplaceTempView("reference_t");
    assertAsSpark(1, "SELECT id FROM p JOIN #t ON id % 3 = k AND small(id) >= a AND -id = -a");
    assertAsSpark(
        1,
        "SELECT id FROM p JOIN (SELECT * FROM #t WHERE small(n) >= 0 AND n IS NOT NULL) ON id = k");
    assertAsSpark(
        1, "SELECT * FROM p LEFT JOIN (SELECT k, small(n) FROM #t WHERE a != 1) ON id = k");
    assertBothFail("SELECT * FROM p JOIN (SELECT k, 1 DIV a FROM #t) ON id = k", "DIVIDE_BY_ZERO");
  }

  @Test
  void aTableWithNoRowsNeedsNoKey() {
    table("none", range(0, "id AS k"), "key=k");
    assertAsSpark(1, "SELECT /*+ BROADCAST(t) */ * FROM p LEFT ANTI JOIN #none t ON small(id) = k");
  }

  @Test
  void aTableThatSparkWouldNotBroadcastIsStillRouted() {
    set(JOIN_MODE, "routed");
    set(BROADCAST_THRESHOLD, -1);
    String query = "SELECT z FROM (SELECT id, id + 1 AS z FROM p) JOIN #t ON id = k LIMIT 9";
    assertThat(assertAsSpark(1, query).toString()).contains("mode=routed");
  }
}
