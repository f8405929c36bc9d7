package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

import io.massmap.format.Released;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.ManifestLog;
import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * How a table gets its layout. The other tests of tables with a key run on both, by the property
 * {@code massmap.layout}.
 */
class LayoutTest extends SparkSuite {
  private static final String SETTING = "spark.massmap.write.layout";

  private final Dataset<Row> data = range(50, "id AS k", "string(id) AS v");

  @BeforeEach
  void startFromTheDefault() {
    set(SETTING, "massmap");
  }

  private String layoutOf(String name) throws IOException {
    return new ManifestLog(new LocalFolder(folder.resolve(name)))
        .latest()
        .orElseThrow()
        .files()
        .get(0)
        .name()
        .replaceFirst(".*\\.", "");
  }

  @Test
  void anOptionWinsOverTheSettingWhichIsOnlyForNewTables() throws IOException {
    writer(data, "key=k", "layout=PACKED").save(path("option"));
    writer(data, "key=k").save(path("old"));
    sql(
        "CREATE TABLE massmap.`"
            + path("sql")
            + "` OPTIONS (key 'k', layout 'packed') AS SELECT 1 AS k");
    set(SETTING, "packed");
    writer(data, "key=k").save(path("setting"));
    writer(data, "key=k", "layout=massmap", "buckets=3").save(path("named"));
    writer(data).mode("append").save(path("old"));
    writer(data).mode("overwrite").save(path("old"));
    writer(data, "key=k").mode("overwrite").save(path("old"));

    assertThat(List.of(layoutOf("option"), layoutOf("sql"), layoutOf("setting")))
        .containsOnly("packed");
    assertThat(List.of(layoutOf("named"), layoutOf("old"))).containsOnly("massmap");
  }

  @Test
  void anOverwriteChangesTheLayoutAndAnAppendDoesNot() throws Exception {
    table("t", data, "key=k", "buckets=7", "onDuplicate=keep");
    assertThat(refusal(() -> writer(data, "layout=packed").mode("append").save(path("t"))))
        .contains("option 'layout'", "from massmap to packed", "overwrite");

    export("t", data, "layout=packed");
    export("t", data, "key=k");
    assertThat(layoutOf("t")).isEqualTo("packed");
    assertAsSpark(1, "SELECT * FROM range(60) LEFT JOIN #t ON id = k");
    assertThatException()
        .isThrownBy(() -> Released.rowsAsReadBy("0.1.0", folder.resolve("t")))
        .withStackTraceContaining("format version 2");

    export("t", data, "layout=massmap");
    assertThat(Released.rowsAsReadBy("0.1.0", folder.resolve("t"))).hasSize(50);
    Rows.assertSame(
        "version 2", SPARK.read().format("massmap").option("versionAsOf", 2).load(path("t")), data);
  }

  @Test
  void bucketOptionsAreRefusedByName() {
    assertThat(
            refusal(
                () ->
                    writer(data, "key=k", "layout=packed", "buckets=3", "bucketSizeLimit=99")
                        .save(path("t"))))
        .contains(
            "option 'buckets': the layout packed has no buckets",
            "option 'bucketSizeLimit': the layout packed");
    set(SETTING, "packed");
    assertThat(refusal(() -> writer(data, "key=k", "buckets=3").save(path("t"))))
        .contains("option 'buckets'", SETTING);
    writer(data, "key=k").save(path("t"));
    assertThat(refusal(() -> writer(data, "buckets=3").mode("append").save(path("t"))))
        .contains("option 'buckets'", "has no buckets");
  }

  @Test
  void aMisspelledLayoutIsRefused() {
    assertThat(refusal(() -> writer(data, "key=k", "layout=paked").save(path("t"))))
        .contains("option 'layout'", "did you mean 'packed'");
    set(SETTING, "paked");
    assertThat(refusal(() -> writer(data, "key=k").save(path("t"))))
        .contains(SETTING, "did you mean 'packed'");
  }

  @Test
  void aPackedPartIsNotReadAlone() throws IOException {
    export("t", data, "key=k", "parts=1", "layout=packed");

    assertThat(refusal(() -> load(parts("t").get(0).toString())))
        .contains("give the table's folder");
  }

  @Test
  void aPackedTableIsChangedAndJoinedLikeAnyOther() {
    String[] columns = {
      "id % 900 AS k",
      "int(id % 2) AS p",
      "id AS time",
      "IF(id % 7 = 0, NULL, repeat(md5(string(id)), int(id % 9))) AS s",
      "array(id / 4) AS a",
      "decimal(id) / 8 AS d"
    };
    range(2000, columns).createOrReplaceTempView("all_rows");
    export(
        "t",
        sql("SELECT * FROM all_rows WHERE time < 1500"),
        "key=k",
        "partitionBy=p",
        "parts=2",
        "layout=packed",
        "onDuplicate=latest",
        "orderBy=time");
    writer(sql("SELECT * FROM all_rows WHERE time % 3 = 0")).mode("append").save(path("t"));
    writer(sql("SELECT k, p FROM all_rows WHERE k < 100"), "operation=delete")
        .mode("append")
        .save(path("t"));
    load(path("t")).createOrReplaceTempView("massmap_t");
    parquet(
        "reference_t",
        sql(
            "SELECT * FROM all_rows WHERE k >= 100 AND time IN (SELECT max(time) FROM all_rows WHERE time < 1500 OR time % 3 = 0 GROUP BY k)"));

    for (String mode : List.of("mapped", "ranged")) {
      set(READ_MODE, mode);
      assertAsSpark(0, "SELECT * FROM #t");
      assertAsSpark(1, "SELECT * FROM range(1000) LEFT JOIN #t ON id = k AND p = int(id % 2)");
    }
  }
}
