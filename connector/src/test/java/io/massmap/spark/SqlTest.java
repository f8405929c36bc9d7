package io.massmap.spark;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.spark.internal.shim.Scala;
import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;

/** In a statement, {@code @} stands for the table {@code massmap.`path`}. */
class SqlTest extends SparkSuite {
  private String name() {
    return "massmap.`" + path("a b#é") + "`";
  }

  private List<String> run(String statement) {
    return Rows.of(SPARK.sql(statement.replace("@", name())));
  }

  @Test
  void createInsertSelectAndGoBack() {
    run(
        "CREATE TABLE @ USING massmap OPTIONS (key 'k', tag 'first') AS SELECT id AS k, 'a' AS v FROM range(2)");
    run("INSERT INTO @ VALUES (1, NULL), (2, 'b')");
    assertThat(run("SELECT * FROM @")).containsExactly("[0, a]", "[1, NULL]", "[2, b]");
    assertThat(run("EXPLAIN SELECT * FROM range(5) JOIN @ ON id = k").toString())
        .contains(Plan.LOOKUP_JOIN);
    run("INSERT OVERWRITE @ SELECT k + 10, 'c' FROM @ WHERE k = 2");
    run("INSERT INTO @ (v, k) VALUES (NULL, 13)");
    assertThat(run("SELECT * FROM @")).containsExactly("[12, c]", "[13, NULL]");

    assertThat(run("SELECT version, operation FROM @.history"))
        .containsExactly("[1, create]", "[2, append]", "[3, overwrite]", "[4, append]");
    String time =
        run("SELECT string(min(committed_at)) FROM @.history").get(0).replaceAll("[\\[\\]]", "'");
    for (String clause :
        List.of("VERSION AS OF 1", "VERSION AS OF 'first'", "TIMESTAMP AS OF " + time)) {
      assertThat(run("SELECT * FROM @ " + clause)).containsExactly("[0, a]", "[1, a]");
    }
    assertThat(Rows.of(SPARK.read().option("versionAsOf", 1).table(name())))
        .containsExactly("[0, a]", "[1, a]");
    assertThat(refusal(() -> SPARK.read().option("versionAsOff", 1).table(name()).count()))
        .contains("did you mean 'versionAsOf'");
    assertThat(refusal(() -> SPARK.read().option("history", "yes").table(name()).count()))
        .contains("'yes' is not valid");
    assertThat(refusal(() -> SPARK.read().option("label", "x").table(name()).count()))
        .contains("no label");
    assertThat(run("DESCRIBE EXTENDED @").toString())
        .contains("[k, bigint", "key=k", "onDuplicate=fail");
  }

  @Test
  void creatingIsAtomic() throws IOException {
    assertThat(
            refusal(
                () ->
                    run("CREATE TABLE @ TBLPROPERTIES (key = 'k') AS SELECT 1 AS k FROM range(2)")))
        .contains("duplicate keys");
    assertThat(refusal(() -> run("CREATE TABLE @ (k INT)")))
        .contains("option 'key': it is missing");
    assertThat(files("")).isEmpty();
    assertThatThrownBy(() -> run("SELECT * FROM @"))
        .hasMessageContaining("a b#é")
        .hasMessageNotContaining("nsupported");

    assertThat(SPARK.catalog().tableExists(name())).isFalse();
    run("CREATE TABLE @ (k VARCHAR(3), v INT) USING massmap OPTIONS (key 'k')");
    run("CREATE TABLE IF NOT EXISTS @ USING massmap OPTIONS (key 'x') AS SELECT 1 AS x");
    assertThatThrownBy(() -> run("CREATE TABLE @ (k INT) USING massmap"))
        .hasMessageContaining("already exists");
    run("INSERT INTO @ VALUES ('a', 1)");
    assertThat(run("SELECT * FROM @")).containsExactly("[a, 1]");
    run("CREATE OR REPLACE TABLE @ USING massmap OPTIONS (key 'x') AS SELECT 1 AS x");
    assertThat(run("SELECT x FROM @")).containsExactly("[1]");
    assertThat(refusal(() -> run("DROP TABLE @"))).contains("delete its folder");
  }

  @Test
  void partitionsAreReplacedAndDeleted() {
    run(
        "CREATE TABLE @ (k INT, v INT, p STRING) USING massmap PARTITIONED BY (p) OPTIONS (key 'k')");
    run(
        "INSERT INTO @ VALUES (1, 1, 'a'), (2, 1, 'a'), (1, 1, 'b'), (2, 1, 'b'), (1, 1, 'c'), (1, 1, 'd')");
    run("INSERT OVERWRITE @ PARTITION (p = 'c') VALUES (2, 2)");
    set("spark.sql.sources.partitionOverwriteMode", "dynamic");
    run("INSERT OVERWRITE @ VALUES (3, 3, 'd')");
    run("DELETE FROM @ WHERE (p = 'a' AND k = 1) OR (p = 'b' AND k = 2)");
    assertThat(run("SELECT * FROM @"))
        .containsExactly("[1, 1, b]", "[2, 1, a]", "[2, 2, c]", "[3, 3, d]");
    assertThat(run("DESCRIBE @").toString()).contains("Partition");
    run("DELETE FROM @ WHERE p < 'c'");
    assertThat(run("SELECT * FROM @")).containsExactly("[2, 2, c]", "[3, 3, d]");
    run("DELETE FROM @ WHERE (k = 2 AND v = 9) OR p = 'd'");
    assertThat(run("SELECT * FROM @")).containsExactly("[2, 2, c]");
    run("DELETE FROM @");
    assertThat(run("SELECT * FROM @")).isEmpty();
  }

  @Test
  void anOverwriteLeavesThePartitionsThatItIsToldTo() {
    String name = "massmap.`" + path("days") + "`";
    Dataset<Row> days = sql("VALUES (1, 'mon'), (2, 'tue')").toDF("k", "day");
    writer(days, "key=k", "partitionBy=day").save(path("days"));
    sql(
        "CREATE OR REPLACE TEMPORARY VIEW days USING massmap OPTIONS (path '%s', partitionOverwriteMode 'dynamic')"
            .formatted(path("days")));
    sql("INSERT OVERWRITE days VALUES (3, 'mon')");
    assertThat(Rows.of(load(path("days")))).containsExactly("[2, tue]", "[3, mon]");
    writer(days.where("k = 1"), "partitionOverwriteMode=dynamic")
        .mode("overwrite")
        .saveAsTable(name);

    assertThat(refusal(() -> days.writeTo(name).overwrite(expr("day = 'mon'"))))
        .contains("day=tue", "does not meet that");
    assertThat(
            refusal(
                () ->
                    sql(
                        "REPLACE TABLE %s USING massmap OPTIONS (partitionOverwriteMode 'dynamic') AS SELECT 1 AS k"
                            .formatted(name))))
        .contains("does not store it");
    assertThat(Rows.of(load(path("days")))).containsExactly("[1, mon]", "[2, tue]");
    assertThat(refusal(() -> SPARK.read().option("history", true).table(name).count()))
        .contains(".history");
  }

  @Test
  void aStructInAnotherOrderKeepsItsValues() {
    export("t", sql("SELECT 1 AS k, struct(1 AS a, 2 AS b) AS s"), "key=k");
    Dataset<Row> more = sql("SELECT 1 AS k, struct(20 AS b, 10 AS a) AS s");
    writer(more).mode("append").save(path("t"));
    assertThat(Rows.of(load(path("t")).select("s.a", "s.b"))).containsExactly("[10, 20]");
  }

  @Test
  void aDeleteOfCompositeKeysTakesOnlyThoseListed() {
    run(
        "CREATE TABLE @ USING massmap OPTIONS (key 'a,b') AS SELECT id DIV 2 AS a, string(id % 2) AS b FROM range(4)");
    run("DELETE FROM @ WHERE (a = 0 AND b = '0') OR (a = 1 AND b = '1')");
    assertThat(run("SELECT * FROM @")).containsExactly("[0, 1]", "[1, 0]");
  }

  @Test
  void writeToAndSaveAsTable() throws Exception {
    range(4, "id AS k", "id % 2 AS p")
        .writeTo(name())
        .tableProperty("key", "k")
        .partitionedBy(functions.col("p"), Scala.seq(List.of()))
        .create();
    range(1, "8L AS k", "0L AS p").writeTo(name()).overwritePartitions();
    range(1, "9L AS k", "1L AS p").writeTo(name()).overwrite(functions.expr("p = 1"));
    range(1, "7L AS k", "1L AS p").writeTo(name()).option("tag", "seven").append();
    assertThat(run("SELECT * FROM @ VERSION AS OF 'seven'"))
        .containsExactly("[7, 1]", "[8, 0]", "[9, 1]");
    assertThat(
            refusal(
                () ->
                    range(1, "id AS k", "id AS p")
                        .writeTo(name())
                        .overwrite(functions.expr("k = 1"))))
        .contains("only whole partitions");
    writer(range(1, "id AS x"), "key=x").mode("overwrite").saveAsTable(name());
    writer(range(1, "id + 1 AS x"), "key=x")
        .mode("append")
        .saveAsTable("massmap.`" + path("new") + "`");
    assertThat(run("SELECT x FROM @ UNION SELECT x FROM massmap.`" + path("new") + "`"))
        .containsExactly("[0]", "[1]");
  }

  @Test
  void aViewShowsWhatIsChangedThroughIt() {
    writer(range(2, "id AS k"), "key=k").save(path("t"));
    run("CREATE OR REPLACE TEMPORARY VIEW w USING massmap OPTIONS (path '" + path("t") + "')");
    run("CACHE TABLE w");
    run("INSERT INTO w VALUES (5)");
    assertThat(run("SELECT * FROM w")).containsExactly("[0]", "[1]", "[5]");
    run("DELETE FROM w WHERE k = 0");
    assertThat(run("SELECT * FROM w")).containsExactly("[1]", "[5]");
    run("UNCACHE TABLE w");
    run(
        "CREATE OR REPLACE TEMPORARY VIEW w USING massmap OPTIONS (path '"
            + path("t")
            + "', versionAsOf 1)");
    assertThat(refusal(() -> run("DELETE FROM w WHERE k = 1"))).contains("versionAsOf");
    assertThat(refusal(() -> run("INSERT INTO w VALUES (6)"))).contains("versionAsOf");
  }

  @Test
  void errorsShowDatesAsDates() {
    run("CREATE TABLE @ (k DATE, p DATE, t TIMESTAMP) PARTITIONED BY (p) OPTIONS (key 'k,t')");
    Dataset<Row> row = sql("SELECT date'2026-01-31' AS k, k AS p, timestamp(k) AS t");

    for (String column : List.of("k", "p")) {
      assertThat(refusal(() -> row.writeTo(name()).overwrite(expr(column + " = date'2026-02-02'"))))
          .contains("2026-02-02");
    }
    assertThat(refusal(() -> row.union(row).writeTo(name()).append()))
        .contains("k = 2026-01-31, t = 2026-01-31 00:00:00");
  }

  @Test
  void aNewSessionHasTheCatalogToo() {
    writer(range(2, "id AS k"), "key=k").save(path("a b#é"));
    assertThat(SPARK.newSession().table(name()).count()).isEqualTo(2);
    SparkSession.setActiveSession(SPARK);
  }
}
