package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A statement that creates a table works, or is refused and leaves nothing behind. */
class CreateTableTest extends SparkSuite {
  @BeforeEach
  void createDatabase() {
    sql("CREATE DATABASE made LOCATION '" + path("made") + "'");
  }

  @AfterEach
  void dropDatabase() {
    sql("DROP DATABASE made CASCADE");
  }

  private void assertNothingIsLeft() {
    assertThat(Rows.of(sql("SHOW TABLES IN made").where("NOT isTemporary AND tableName = 't'")))
        .isEmpty();
    assertThat(folder.resolve("made/t")).doesNotExist();
    assertThat(folder.resolve("t")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CREATE TABLE made.t (k INT) USING massmap | option 'key': it is missing",
        "CREATE TABLE made.t (k INT) USING massmap LOCATION '@' | option 'key': it is missing",
        "CREATE OR REPLACE TABLE made.t (k INT) USING massmap | option 'key': it is missing",
        "CREATE TABLE made.t (k INT) USING massmap OPTIONS (key 'x') | no column 'x'",
        "CREATE TABLE made.t (k FLOAT) USING massmap OPTIONS (key 'k', prats 2) | did you mean 'parts'",
        "CREATE TABLE massmap.`@` (k INT) USING massmap | option 'key': it is missing"
      })
  void withoutAValidKey(String statement, String cause) {
    assertThat(refusal(() -> sql(statement.replace("@", path("t"))))).contains(cause);
    assertNothingIsLeft();
  }

  @Test
  void insideAnother() {
    export("outer", sql("SELECT 1 AS k"), "key=k");
    String statement = "CREATE TABLE made.t (k INT) USING massmap OPTIONS (key 'k') LOCATION '%s'";
    assertThat(refusal(() -> sql(statement.formatted(path("outer/y=1"))))).contains("cannot nest");
    assertNothingIsLeft();
  }

  @Test
  void withAQueryAndNoKey() {
    assertThatThrownBy(() -> sql("CREATE TABLE made.t USING massmap AS SELECT 1 AS k"))
        .hasStackTraceContaining("option 'key': it is missing");
    assertNothingIsLeft();
  }

  @Test
  void likeAnother() {
    sql("CREATE TABLE made.ours (k INT) USING massmap OPTIONS (key 'k')");
    sql("CREATE TABLE made.theirs (k INT) USING parquet");
    assertThat(refusal(() -> sql("CREATE TABLE made.t LIKE made.theirs USING massmap")))
        .contains("option 'key': it is missing");
    assertThatThrownBy(() -> sql("CREATE TABLE made.t LIKE made.ours"))
        .hasMessageFindingMatch("option 'key': it is missing|does not support CREATE TABLE LIKE");
    assertNothingIsLeft();
    sql("CREATE TABLE made.t LIKE made.theirs USING massmap TBLPROPERTIES (key = 'k')");
    sql("INSERT INTO made.t VALUES (1)");
    assertThat(Rows.of(sql("TABLE made.t"))).containsExactly("[1]");
  }

  @Test
  void byAStream() throws Exception {
    Dataset<Row> rows = parquet("input", sql("SELECT 1 AS k, 'a' AS v"));
    Supplier<DataStreamWriter<Row>> stream =
        () ->
            SPARK
                .readStream()
                .schema(rows.schema())
                .parquet(path("input"))
                .writeStream()
                .format("massmap")
                .trigger(Trigger.AvailableNow())
                .option("checkpointLocation", path("checkpoint-" + UUID.randomUUID()));
    assertThat(refusal(() -> stream.get().toTable("made.t")))
        .contains("option 'key': it is missing");
    assertNothingIsLeft();

    sql("CREATE TABLE made.declared (k BIGINT, v CHAR(2)) USING massmap OPTIONS (key 'k')");
    stream.get().toTable("made.declared").awaitTermination();
    assertThat(Rows.of(sql("SELECT typeof(k), v FROM made.declared")))
        .containsExactly("[bigint, a ]");
    for (String name : List.of("made.t", "massmap.`" + path("t") + "`")) {
      stream.get().option("key", "k").toTable(name).awaitTermination();
      assertThat(Rows.of(SPARK.table(name))).containsExactly("[1, a]");
    }
  }
}
