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

/** What each save mode does to what is in the folder. */
class SaveModesTest extends SparkSuite {
  private static Dataset<Row> rows(String values) {
    return sql("VALUES " + values).toDF("k", "v");
  }

  private void save(String mode, String values, String... options) {
    writer(rows(values), options).mode(mode).save(path("t"));
  }

  private List<String> stored() {
    return Rows.of(load(path("t")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"errorifexists", "ignore", "append", "overwrite"})
  void everyModeCreatesATableWhereThereIsNothing(String mode) throws IOException {
    Files.createDirectory(folder.resolve("empty"));
    for (String name : List.of("empty", "missing/too")) {
      writer(rows("(1, 'a')"), "key=k").mode(mode).save(path(name));
      assertThat(Rows.of(load(path(name)))).containsExactly("[1, a]");
      assertThat(files(name)).hasSize(2).noneMatch(file -> file.toString().endsWith(".crc"));
    }
  }

  @Test
  void noModeTouchesOtherData() throws IOException {
    Path other =
        Files.writeString(Files.createDirectory(folder.resolve("t")).resolve("a.csv"), "1");
    for (String mode : List.of("errorifexists", "append", "overwrite")) {
      assertThat(refusal(() -> save(mode, "(1, 'a')", "key=k"))).contains("other data ('a.csv')");
      assertThat(refusal(() -> writer(rows("(1, 'a')"), "key=k").mode(mode).save(other.toString())))
          .contains(other.toString());
    }
    save("ignore", "(1, 'a')", "key=k");
    assertThat(files("t")).containsExactly(other);
    assertThat(other).hasContent("1");
  }

  @Test
  void noWriteNestsTwoTables() throws IOException {
    writer(rows("(1, 'a')"), "key=k").save(path("t"));
    List<Path> before = files("t");
    for (String inner : List.of("t/day=1", "t/backup/old")) {
      assertThat(refusal(() -> writer(rows("(1, 'a')"), "key=k").save(path(inner))))
          .contains("inside");
      assertThat(refusal(() -> MassMapTable.forPath(SPARK, path("t")).cloneTo(path(inner))))
          .contains("inside");
      assertThat(refusal(() -> range(1, "id").write().format("mmap-vector").save(path(inner))))
          .contains("inside");
      assertThat(folder.resolve(inner)).doesNotExist();
    }
    assertThat(files("t")).isEqualTo(before);
  }

  @Test
  void eachModeOnATable() {
    save("errorifexists", "(1, 'a'), (2, 'b'), (3, 'c'), (4, 'd')", "key=k", "parts=3");
    assertThat(refusal(() -> save("errorifexists", "(5, 'e')", "key=k")))
        .contains("already exists");
    save("ignore", "(5, 'e')", "key=k");
    save("append", "(2, 'B'), (6, NULL)");
    assertThat(stored()).containsExactly("[1, a]", "[2, B]", "[3, c]", "[4, d]", "[6, NULL]");
    save("overwrite", "('x', 1)", "key=v");
    assertThat(stored()).containsExactly("[x, 1]");
  }

  @Test
  void anAppendUnderKeepAccumulates() {
    save("append", "(1, 'a'), (1, 'a')", "key=k", "onDuplicate=keep");
    writer(sql("SELECT 'a' AS V, 1 AS K")).mode("append").save(path("t"));
    assertThat(stored()).containsExactly("[1, a]", "[1, a]", "[1, a]");
  }

  @Test
  void anAppendUnderLatestCompares() {
    save(
        "append", "(1, 5), (1, -7), (1, NULL), (2, 5)", "key=k", "onDuplicate=latest", "orderBy=v");
    save("append", "(1, 4), (2, 300), (3, NULL)");
    assertThat(stored()).containsExactly("[1, 5]", "[2, 300]", "[3, NULL]");
  }

  @Test
  void aRefusedAppendListsEveryDifferenceAndChangesNothing() throws IOException {
    export("t", sql("SELECT 1 AS k, 'a' AS name, 2 AS size"), "key=k", "parts=2");
    List<Path> before = files("t");
    Dataset<Row> misfit = sql("SELECT 'a' AS nmae, '2' AS size");
    assertThat(refusal(() -> writer(misfit, "parts=3").mode("append").save(path("t"))))
        .contains(
            "option 'parts': this write cannot change it from 2 to 3",
            "column 'k': it is missing",
            "column 'size': it is INT in the table and STRING in the new rows",
            "no column 'nmae'; did you mean 'name'?");
    Dataset<Row> twice = sql("VALUES (7, 'a', 1), (7, 'b', 1)").toDF("k", "name", "size");
    assertThat(refusal(() -> writer(twice).mode("append").save(path("t")))).contains("k = 7");
    assertThat(files("t")).isEqualTo(before);
  }

  @Test
  void aTableIsOverwrittenFromItself() {
    save("overwrite", "(1, 10), (2, 20)", "key=k");
    Dataset<Row> old = load(path("t"));
    writer(old.selectExpr("k + 1 AS k", "v"), "key=k").mode("overwrite").save(path("t"));
    assertThat(stored()).containsExactly("[2, 10]", "[3, 20]");
    assertThat(Rows.of(old)).containsExactly("[1, 10]", "[2, 20]");
  }

  @Test
  void fewRowsAndThenNone() {
    Dataset<Row> data = rows("(1, 'a'), (2, 'b')");
    table("t", data, "key=k", "parts=7");
    assertAsSpark(1, "SELECT * FROM range(50) LEFT JOIN #t ON id = k");

    assertThat(table("t", data.where("k < 0"), "key=k", "parts=7").schema())
        .isEqualTo(data.schema());
    assertThat(stored()).isEmpty();
    assertThat(load(path("t")).count()).isZero();
    assertAsSpark(1, "SELECT * FROM range(50) LEFT JOIN #t ON id = k");
  }
}
