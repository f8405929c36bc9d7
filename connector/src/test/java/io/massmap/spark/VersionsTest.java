package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.Retention;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.PartFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.SparkStatusTracker;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Runs, versions and their maintenance, as a Spark user meets them. */
class VersionsTest extends SparkSuite {
  private static final Retention NONE = new Retention(Duration.ZERO, 1);

  @AfterEach
  void heal() {
    RemoteFileSystem.steps = step -> {};
  }

  private void save(String mode, String values, String... options) {
    writer(sql("VALUES " + values).toDF("k", "v"), options).mode(mode).save(location("t"));
  }

  private Dataset<Row> read(String option, Object value) {
    return SPARK.read().format("massmap").option(option, value.toString()).load(location("t"));
  }

  private MassMapTable maintenance() {
    return MassMapTable.forPath(SPARK, location("t"));
  }

  @Test
  void anAppendWritesOnlyItsRowsAndNoQuerySeesAShadowedOne() throws IOException {
    writer(range(100, "int(id) AS k", "'old' AS v"), "key=k", "parts=1").save(path("t"));
    List<Path> base = parts("t");
    save("append", "(7, 'new'), (100, 'new')");
    writer(range(95, "int(id + 8) AS k", "id AS ignored"), "operation=delete")
        .mode("append")
        .save(path("t"));
    assertThat(parts("t")).hasSize(3).containsAll(base);

    Dataset<Row> table = load(path("t"));
    assertThat(table.count()).isEqualTo(8);
    assertThat(table.limit(8).collectAsList()).hasSize(8);
    assertThat(table.where("v = 'old'").count()).isEqualTo(7);
    assertThat(Rows.of(table.where("k IN (7, 8, 100)"))).containsExactly("[7, new]");
    assertThat(SPARK.range(200).toDF("k").join(table, "k", "left_anti").count()).isEqualTo(192);
  }

  @Test
  void versionsByNumberTagAndTime() {
    save("append", "(1, 'a')", "key=k", "tag=first", "label=customers");
    save("append", "(1, 'b')");
    List<Row> history =
        maintenance()
            .history()
            .selectExpr("version", "operation", "tags", "label", "runs", "string(committed_at)")
            .collectAsList();
    assertThat(history)
        .extracting(Rows::text)
        .satisfiesExactly(
            row -> assertThat(row).startsWith("[1, create, [first], customers, 1,"),
            row -> assertThat(row).startsWith("[2, append, [], customers, 2,"));
    for (Dataset<Row> first :
        List.of(
            read("versionAsOf", 1),
            read("versionAsOf", "first"),
            read("timestampAsOf", history.get(0).get(5)))) {
      assertThat(Rows.of(first)).containsExactly("[1, a]");
    }
    assertThat(Rows.of(read("label", "customers"))).containsExactly("[1, b]");

    assertThat(refusal(() -> read("label", "orders")))
        .contains("the label 'customers', and 'orders' was expected");
    assertThat(refusal(() -> read("versionAsOf", 3))).contains("are 1 to 2");
    assertThat(refusal(() -> read("versionAsOf", "frist"))).contains("tags are [first]");
    assertThat(refusal(() -> read("timestampAsOf", "soon"))).contains("not a time");
    assertThat(refusal(() -> read("tag", "first"))).contains("use versionAsOf");
    assertThat(refusal(() -> save("append", "(1, 'c')", "tag=first", "versionAsOf=1")))
        .contains("already names version 1", "roll back");
    assertThat(refusal(() -> save("append", "(1, 'c')", "tag=12"))).contains("not a number");
  }

  @Test
  void aRemovedVersionSaysSo() {
    save("append", "(1, 'a')", "key=k");
    Dataset<Row> loaded = load(path("t"));
    save("overwrite", "(2, 'b')");
    assertThat(maintenance().expire(NONE).versions()).containsExactly(1L);
    assertThat(refusal(loaded::collectAsList)).contains("version 1", "has expired");
    assertThat(refusal(() -> read("versionAsOf", 1))).contains("has expired");
    assertThat(refusal(() -> maintenance().rollback(1))).contains("has expired");
  }

  @Test
  void aQueryKeepsItsVersionThroughAnOverwriteACompactionAndAnExpiry() {
    set(READ_MODE, "ranged");
    writer(range(20, "int(id) AS k", "'old' AS v"), "key=k", "parts=3").save(path("t"));
    save("append", "(19, 'old')");
    Iterator<Row> rows =
        SPARK.range(0, 20, 1, 5).toDF("k").join(load(path("t")), "k").toLocalIterator();
    List<Row> seen = new ArrayList<>(List.of(rows.next()));
    maintenance().compact();
    save("overwrite", "(19, 'new')");
    maintenance().expire();
    rows.forEachRemaining(seen::add);
    assertThat(seen).hasSize(20).allMatch(row -> row.getString(1).equals("old"));
  }

  @Test
  void joinsThatDifferOnlyInTheVersionAreNotMixedUp() {
    save("append", "(1, 'a')", "key=k");
    save("append", "(1, 'b')");
    Dataset<Row> probe = SPARK.range(3).toDF("k");
    Dataset<Row> both =
        probe
            .join(read("versionAsOf", 1), "k")
            .repartition(2)
            .union(probe.join(read("versionAsOf", 2), "k").repartition(2));
    assertThat(Rows.of(both)).containsExactly("[1, a]", "[1, b]");
  }

  @Test
  void aCompactionHasNoShuffleAndGivesTheFilesOfAnExport() throws IOException {
    writer(range(50, "int(id) AS k", "'old' AS v"), "key=k", "parts=2").save(path("t"));
    save("append", "(1, 'a'), (2, 'b'), (3, 'c'), (99, 'd')");
    SPARK.sparkContext().setJobGroup("compaction", "", false);
    try {
      maintenance().compact();
    } finally {
      SPARK.sparkContext().clearJobGroup();
    }
    export("fresh", load(path("t")), "key=k", "parts=2");
    assertThat(digests("t")).isEqualTo(digests("fresh"));
    SparkStatusTracker jobs = SPARK.sparkContext().statusTracker();
    assertThat(
            Arrays.stream(jobs.getJobIdsForGroup("compaction"))
                .map(job -> jobs.getJobInfo(job).get().stageIds().length))
        .containsExactly(1);
  }

  private List<String> digests(String name) throws IOException {
    return new ManifestLog(new LocalFolder(folder.resolve(name)))
        .latest().orElseThrow().files().stream().map(PartFile::digest).toList();
  }

  @Test
  void onlyARealNullWidensTheSchema() {
    save("append", "(1, array(1))", "key=k");
    StructType strict = load(path("t")).schema();
    writer(parquet("loose", sql("SELECT 2 AS k, array(2) AS v"))).mode("append").save(path("t"));
    assertThat(load(path("t")).schema()).isEqualTo(strict);
    save("append", "(3, array(3, NULL))");
    assertThat(Rows.of(load(path("t")).where("k = 3"))).containsExactly("[3, [3, NULL]]");
    assertThat(load(path("t")).schema()).isNotEqualTo(strict);
  }

  /** Runs a write, before whose first file another writer commits. */
  private Throwable overtaken(Runnable write, Runnable other) {
    AtomicBoolean first = new AtomicBoolean(true);
    RemoteFileSystem.steps =
        step -> {
          if (first.getAndSet(false)) {
            CompletableFuture.runAsync(
                    other, task -> new Thread(null, task, "other", 0, false).start())
                .join();
          }
        };
    Throwable failure = catchThrowable(write::run);
    assertThat(first).isFalse();
    return failure;
  }

  @Test
  void aWriteThatIsOvertakenRetriesIfItCanAndOtherwiseLeavesNothing() throws IOException {
    goRemote();
    save("append", "(1, 1), (2, 1)", "key=k", "parts=1", "onDuplicate=latest", "orderBy=v");
    assertThat(
            overtaken(
                () -> save("append", "(1, 5), (2, 5)"), () -> save("append", "(1, 9), (2, 3)")))
        .isNull();
    assertThat(Rows.of(load(location("t")))).containsExactly("[1, 9]", "[2, 5]");
    assertThat(overtaken(() -> save("overwrite", "(3, 3)"), maintenance()::compact)).isNull();

    int files = parts("t").size();
    assertThat(overtaken(() -> save("overwrite", "(4, 4)"), () -> save("append", "(5, 5)")))
        .hasStackTraceContaining("changed the rows that it was to replace");
    assertThat(Rows.of(load(location("t")))).containsExactly("[3, 3]", "[5, 5]");
    assertThat(
            overtaken(() -> save("append", "(6, 6)"), () -> save("overwrite", "(7, 'x')", "key=k")))
        .hasStackTraceContaining("changed the table's columns");
    assertThat(parts("t")).hasSize(files + 2);
  }

  @Test
  void vectorsHaveVersionsToo() {
    for (int version = 1; version <= 2; version++) {
      range(2, "id + " + 10 * version + " AS value")
          .write()
          .format("mmap-vector")
          .option("tag", "v" + version)
          .mode("overwrite")
          .save(path("t"));
    }
    DataFrameReader reader = SPARK.read().format("mmap-vector");
    maintenance().rollback("v1");
    maintenance().cloneTo(path("copy"), "v2");
    maintenance().dropTag("v2");
    assertThat(maintenance().expire(NONE).files()).anyMatch(name -> name.endsWith(".checksums"));
    assertThat(Rows.of(reader.load(path("copy")))).containsExactly("[0, 20]", "[1, 21]");
    assertThat(Rows.of(reader.option("versionAsOf", "v1").load(path("t"))))
        .containsExactly("[0, 10]", "[1, 11]");
  }
}
