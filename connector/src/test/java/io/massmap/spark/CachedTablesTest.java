package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.maintenance.Versions;
import java.io.IOException;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Spark has cached of a table follows the table. */
class CachedTablesTest extends SparkSuite {
  @AfterEach
  void clearCache() {
    SPARK.catalog().clearCache();
  }

  private void append(String name, int key) {
    writer(sql("SELECT " + key + " AS k, 0 AS v"), "key=k").mode("append").save(path(name));
  }

  /** Asserts a query's keys, and that they came from the cache. */
  private static void assertCached(Dataset<Row> table, String keys) {
    Dataset<Row> query = table.select("k");
    assertThat(String.join("", Rows.of(query))).isEqualTo(keys);
    assertThat(query.queryExecution().optimizedPlan().toString()).contains("InMemoryRelation");
  }

  @ParameterizedTest
  @ValueSource(strings = {"frame", "view", "table", "subquery"})
  void everyChangeShowsInTheCache(String kind) throws IOException {
    append("t", 1);
    String name = "massmap.`" + path("t") + "`";
    load(path("t")).createOrReplaceTempView("cached");
    Supplier<Dataset<Row>> read =
        switch (kind) {
          case "frame" -> constant(load(path("t")));
          case "view" -> () -> SPARK.table("cached");
          case "table" -> () -> SPARK.table(name);
          default ->
              constant(sql("SELECT id AS k FROM range(9) WHERE id IN (SELECT k FROM cached)"));
        };
    Dataset<Row> pinned =
        SPARK
            .read()
            .format("massmap")
            .option("versionAsOf", 1)
            .load(path("t"))
            .where("v = 0")
            .cache();
    assertCached(read.get().cache(), "[1]");

    append("t", 2);
    assertCached(read.get(), "[1][2]");
    sql("DELETE FROM " + name + " WHERE k = 1");
    assertCached(read.get(), "[2]");
    MassMapTable.forPath(SPARK, path("t")).rollback(1);
    assertCached(read.get(), "[1]");

    // As another process would.
    new Versions(new ManifestLog(new LocalFolder(folder.resolve("t")))).rollback("2");
    SPARK.catalog().refreshByPath(folder.toString());
    assertCached(read.get(), "[1][2]");
    assertCached(pinned, "[1]");
  }

  private static Supplier<Dataset<Row>> constant(Dataset<Row> frame) {
    return () -> frame;
  }

  @Test
  void onlyCachedFramesOfThatPathMove() throws IOException {
    append("t", 1);
    append("u", 1);
    append("u", 2);
    Dataset<Row> uncached = load(path("t"));
    Dataset<Row> other = load(path("u")).cache();
    assertCached(load(path("t")).cache(), "[1]");
    new Versions(new ManifestLog(new LocalFolder(folder.resolve("u")))).rollback("1");
    append("t", 2);
    SPARK.catalog().refreshByPath(path("t"));
    assertThat(uncached.count()).isEqualTo(1);
    assertCached(other, "[1][2]");
  }

  @Test
  void loadsThatShareACacheEntryMoveTogether() {
    append("t", 1);
    List<Dataset<Row>> loads =
        List.of(load(path("t")).cache(), load(path("t")).cache(), load(path("t")).cache());
    Dataset<Row> pinned =
        SPARK.read().format("massmap").option("versionAsOf", 1).load(path("t")).cache();
    Dataset<Row> derived = loads.get(1).where("k > 1").cache();
    assertCached(derived, "");
    append("t", 2);
    append("t", 3);
    loads.forEach(table -> assertCached(table, "[1][2][3]"));
    assertCached(derived, "[2][3]");
    assertThat(pinned.count()).isEqualTo(1);
  }

  @Test
  void theHistoryFollowsToo() {
    append("t", 1);
    Dataset<Row> history =
        SPARK.read().format("massmap").option("history", true).load(path("t")).cache();
    assertThat(history.count()).isEqualTo(1);
    append("t", 2);
    assertThat(history.count()).isEqualTo(2);
  }

  @Test
  void otherColumnsAreNeverReadThroughAnOldPlan() {
    append("t", 1);
    Dataset<Row> table = load(path("t")).cache();
    table.createOrReplaceTempView("cached");
    assertCached(table, "[1]");
    writer(sql("SELECT 2 AS k")).mode("append").save(path("t"));
    assertThat(Rows.of(sql("SELECT k FROM cached WHERE v IS NULL"))).containsExactly("[2]");
    assertThat(Rows.of(table.select("*"))).containsExactly("[1, 0]");
  }

  @ParameterizedTest
  @CsvSource({"mmap-vector, value", "odht, key"})
  void theOtherSourcesFollowToo(String format, String option) {
    IntConsumer write =
        rows ->
            range(rows, "id")
                .write()
                .format(format)
                .option(option, "id")
                .mode("overwrite")
                .save(path("t"));
    write.accept(2);
    Dataset<Row> table = SPARK.read().format(format).load(path("t")).cache();
    assertThat(table.count()).isEqualTo(2);
    write.accept(3);
    assertThat(table.count()).isEqualTo(3);
  }
}
