package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Retention;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Where tables can live, and what they and their columns can be called. */
class PathsTest extends SparkSuite {
  @Test
  void hadoopSettingsGivenAsOptions() throws IOException {
    assertWorksRemotely(RemoteFileSystem.SETTINGS);
  }

  @Test
  void hadoopSettingsOfTheSession() throws IOException {
    RemoteFileSystem.SETTINGS.forEach(this::set);
    assertWorksRemotely(Map.of());
  }

  private void assertWorksRemotely(Map<String, String> options) throws IOException {
    set(SINGLE_WRITER, true);
    String name = "a b%20#[é]:c";
    String path = "remote:" + path(name);
    Dataset<Row> data = range(2000, "id AS k", "string(id) AS v");
    data.createOrReplaceTempView("reference_t");
    writer(data.where("k < 1500"), "key=k", "parts=2").options(options).save(path);
    writer(data.where("k >= 1500")).options(options).mode("append").save(path);
    assertThat(files(name)).isNotEmpty().noneMatch(file -> file.toString().endsWith(".crc"));

    SPARK.read().format("massmap").options(options).load(path).createOrReplaceTempView("massmap_t");
    assertAsSpark(0, "SELECT * FROM #t");
    RemoteFileSystem.PARTS_OPENED.set(0);
    String join = "SELECT * FROM range(1000, 3500) LEFT JOIN #t ON id = k";
    assertAsSpark(1, join);
    assertThat(RemoteFileSystem.PARTS_OPENED).hasPositiveValue();
    assertThat(sql("EXPLAIN EXTENDED " + join).first().getString(0))
        .contains("remote:")
        .doesNotContain(RemoteFileSystem.SECRET);
  }

  @Test
  void unusualCharactersInALocalPath() throws IOException {
    String name = "a b/100%/%20#[x]{y}*?/c:d/語:é";
    writer(range(3, "id"), "key=id").save(path(name));
    assertThat(parts(name)).hasSize(1);
    assertThat(Rows.of(load(path(name)))).containsExactly("[0]", "[1]", "[2]");
    assertThat(load("file:" + path(name) + "/").where("id = 1").count()).isEqualTo(1);
  }

  @Test
  void aColonInTheNameOfAnyKindOfTable() {
    String table = "massmap.`" + path("12:00") + "`";
    sql(
        "CREATE TABLE "
            + table
            + " PARTITIONED BY (p) OPTIONS (key 'k') AS SELECT 1 AS k, 'a:b' AS p");
    sql("INSERT INTO " + table + " VALUES (2, 'a:b')");
    MassMapTable clone = MassMapTable.forPath(SPARK, path("12:00")).cloneTo(path("12:01"));
    clone.compact();
    assertThat(clone.expire(new Retention(Duration.ZERO, 1)).versions()).containsExactly(1L);
    assertThat(Rows.of(load(path("12:01")))).containsExactly("[1, a:b]", "[2, a:b]");
    Map.of("mmap-vector", "value", "odht", "key")
        .forEach(
            (format, option) -> {
              range(3, "id").write().format(format).option(option, "id").save(path("a:" + format));
              assertThat(SPARK.read().format(format).load(path("a:" + format)).count())
                  .isEqualTo(3);
            });
  }

  @Test
  void unusualCharactersInColumnNames() {
    Dataset<Row> data =
        range(9, "id", "id + 1", "id + 2", "id + 3").toDF("a.b", "c`d, e", "% [語]", "*/ \"\\u");
    data.createOrReplaceTempView("reference_t");
    Dataset<Row> table = export("t", data, "key=a.b,`c``d, e`", "parts=3", "fieldNames=true");
    assertThat(table.schema()).isEqualTo(data.schema());
    assertAsSpark(1, "SELECT * FROM range(20) JOIN #t ON id = `a.b` AND id + 1 = `c``d, e`");
    assertThat(assertAsSpark(0, "SELECT * FROM #t WHERE `a.b` = 1 AND `c``d, e` = 2").toString())
        .contains("keys looked up: 1");
  }
}
