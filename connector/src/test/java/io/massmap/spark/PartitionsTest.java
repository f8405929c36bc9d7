package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionsTest extends SparkSuite {
  private static final String DAYS =
      "SELECT id DIV 3 AS k, id AS v, element_at(array('mon', 'tue', NULL), int(id % 3) + 1) AS day FROM range(30)";

  private List<String> subfolders() throws IOException {
    return parts("t").stream()
        .map(file -> folder.resolve("t").relativize(file.getParent()).toString())
        .distinct()
        .toList();
  }

  @Test
  void eachValueHasAFolderAndAFilterReadsOnlyItsOwn() throws IOException {
    parquet("reference_t", sql(DAYS));
    writer(sql(DAYS), "key=k", "parts=2").partitionBy("day").save(path("t"));
    load(path("t")).createOrReplaceTempView("massmap_t");
    assertThat(subfolders())
        .containsExactly("day=__HIVE_DEFAULT_PARTITION__", "day=mon", "day=tue");
    assertThat(assertAsSpark(0, "SELECT * FROM #t WHERE k = 3").toString())
        .contains("keys looked up: 3");
    assertAsSpark(0, "SELECT * FROM #t WHERE day IS NULL OR v < 5");
    assertAsSpark(0, "SELECT * FROM #t WHERE upper(day) = 'TUE'");
    assertThat(refusal(() -> load(path("t/day=mon")))).contains("not a massmap table");

    for (Path part : parts("t/day=tue")) {
      Files.delete(part);
    }
    for (String filter :
        List.of(
            "day = 'mon'",
            "day < 'n' AND v > 3",
            "NOT day <=> 'tue'",
            "day NOT IN ('tue', 'x')",
            "day LIKE 'm%'",
            "day = 'wed'")) {
      assertAsSpark(0, "SELECT * FROM #t WHERE " + filter);
    }
    assertAsSpark(0, "SELECT count(*) FROM #t WHERE day = 'tue'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"broadcast", "routed"})
  void aJoinThatFixesThePartitionIsALookup(String mode) {
    set(JOIN_MODE, mode);
    table("t", sql(DAYS), "key=k", "parts=2", "partitionBy=day");
    parquet(
        "e",
        range(
            48,
            "int(id DIV 4) AS ek",
            "element_at(array('mon', 'tue', NULL, 'wed'), int(id % 4) + 1) AS eday"));
    for (String condition :
        List.of("day = eday", "day <=> eday", "day = 'tue'", "day IS NULL", "day > 'n'")) {
      assertAsSpark(1, "SELECT * FROM e LEFT JOIN #t ON k = ek AND " + condition);
    }
    assertThat(assertAsSpark(0, "SELECT * FROM e JOIN #t ON k = ek").toString())
        .contains("no equality on partition column 'day'");
    set("spark.sql.constraintPropagation.enabled", false);
    assertAsSpark(1, "SELECT * FROM e JOIN #t ON k = ek AND day = eday");
  }

  @Test
  void anyValueAndAnyNameRoundTrips() {
    Dataset<Row> data =
        SPARK.sql(
            "SELECT 1 AS k, s AS `a/b =%é.`, date'1500-01-02' AS d, binary(s) AS b, timestamp'2026-01-01 10:00:00.5' AS ts, 1.50BD AS n, CAST(1e25 AS DECIMAL(30, 2)) AS w, s = '' AS f, 7Y AS y FROM VALUES (''), ('..'), ('../x'), ('a b#[1]:%20'), ('語'), ('A'), ('a'), ('__HIVE_DEFAULT_PARTITION__'), (NULL), (repeat('x', 999)), (repeat('x', 998)) AS t(s)");
    writer(data, "key=k")
        .partitionBy("`a/b =%é.`", "d", "b", "ts", "n", "w", "f", "y")
        .save(path("t"));
    Rows.assertSame("all", load(path("t")), data);
    String filter =
        "b IN (binary('..'), binary('a')) AND d < date'1600-01-01' AND n = 1.5 AND w > 0 AND ts > timestamp'2026-01-01 10:00:00' AND NOT f AND y = 7 AND k = 1";
    assertThat(load(path("t")).where(filter).count()).isEqualTo(2);
  }

  @Test
  void aPartitionColumnMayBePartOfTheKey() {
    table("t", sql(DAYS).where("day IS NOT NULL"), "key=day,k", "partitionBy=day");
    assertAsSpark(1, "SELECT * FROM (" + DAYS + ") e JOIN #t t ON e.k = t.k AND e.day = t.day");
    assertAsSpark(0, "SELECT * FROM #t WHERE k = 2 AND day IN ('mon', 'tue')");
  }

  @Test
  void aDynamicOverwriteReplacesOnlyThePartitionsThatGetRows() {
    export("t", sql(DAYS), "key=k", "partitionBy=day");
    Dataset<Row> monday = sql("SELECT 99L AS k, 0L AS v, 'mon' AS day");
    writer(monday, "partitionOverwriteMode=dynamic").mode("overwrite").save(path("t"));
    assertThat(Rows.of(load(path("t")).groupBy("day").count()))
        .containsExactly("[NULL, 10]", "[mon, 1]", "[tue, 10]");
    writer(monday).mode("overwrite").save(path("t"));
    assertThat(Rows.of(load(path("t")))).containsExactly("[99, 0, mon]");
  }

  @Test
  void refusals() {
    assertThat(
            refusal(
                () ->
                    export(
                        "t",
                        sql(DAYS).selectExpr("k", "double(v) AS v"),
                        "key=k",
                        "partitionBy=v,dya")))
        .contains("cannot be a partition column", "no column 'dya'");
    assertThat(
            refusal(
                () ->
                    export(
                        "t",
                        sql(DAYS).union(sql(DAYS).where("v = 0")),
                        "key=k",
                        "partitionBy=day")))
        .contains("1 key in more than one row", "k = 0 in day=mon");
    export("t", sql(DAYS), "key=k", "partitionBy=day");
    assertThat(refusal(() -> writer(sql(DAYS)).partitionBy("v").mode("append").save(path("t"))))
        .contains("from [day] to [v]");
    assertThat(refusal(() -> MassMapTable.forPath(SPARK, path("t")).delete(sql("SELECT 1L AS k"))))
        .contains("column 'day'");
  }
}
