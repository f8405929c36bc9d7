package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.MassMapException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Remote tables: ranged reads, the cache, and the move from one to the other. */
class CacheTest extends SparkSuite {
  private static final String JOIN =
      "SELECT count(*), max(v), sum(hash(k, v)) FROM range(0, %d, 1, 1) JOIN #t ON id = k";
  private static final String ALL = JOIN.formatted(21_000);

  @BeforeEach
  void createTable() {
    goRemote();
    set(JOIN_MODE, "broadcast");
    create("md5(string(id))");
  }

  private void create(String value) {
    Dataset<Row> rows = range(20_000, "id AS k", value + " AS v");
    rows.createOrReplaceTempView("reference_t");
    export("t", rows, "key=k", "parts=4");
  }

  private static long metric(Plan plan, String name) {
    return plan.metric(Plan.LOOKUP_JOIN, name);
  }

  @Test
  void autoStartsWithRangesAndFetchesWhatIsWanted() throws IOException {
    Plan few = assertAsSpark(1, JOIN.formatted(3));
    assertThat(metric(few, "rangesRead")).isPositive();
    assertThat(metric(few, "bytesFetched")).isBetween(1L, tableBytes() / 5);
    assertThat(cached()).isEmpty();

    assertThat(metric(assertAsSpark(1, ALL), "bytesFetched")).isGreaterThanOrEqualTo(tableBytes());
    assertThat(cached()).hasSize(4);

    Plan warm = assertAsSpark(1, ALL);
    assertThat(metric(warm, "cacheHits")).isEqualTo(4);
    assertThat(metric(warm, "bytesFetched") + metric(warm, "rangesRead")).isZero();
    assertThat(assertAsSpark(0, "SELECT * FROM #t").metric("BatchScan", "cacheHits"))
        .isGreaterThanOrEqualTo(4);
  }

  @Test
  void aScanFillsTheCacheOnlyInModeMapped() throws IOException {
    assertThat(assertAsSpark(0, "SELECT max(v) FROM #t").metric("BatchScan", "rangesRead"))
        .isPositive();
    assertThat(cached()).isEmpty();
    set(READ_MODE, "mapped");
    assertThat(assertAsSpark(0, "SELECT max(v) FROM #t").metric("BatchScan", "bytesFetched"))
        .isEqualTo(tableBytes());
    assertThat(cached()).hasSize(4);
  }

  @Test
  void aRewrittenTableRefetchesOnlyWhatChanged() throws IOException {
    set(READ_MODE, "mapped");
    assertAsSpark(1, ALL);
    create("md5(string(IF(id = 7, -1, id)))");
    Plan plan = assertAsSpark(1, ALL);
    assertThat(metric(plan, "cacheHits")).isEqualTo(3);
    assertThat(cached()).hasSize(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mapped", "ranged"})
  void aTableRecreatedWithTheSameSizeAndTimeGivesTheNewValues(String mode) throws IOException {
    set(READ_MODE, mode);
    stampAll();
    long size = tableBytes();
    assertAsSpark(1, ALL);
    for (Path file : files("t")) {
      Files.delete(file);
    }
    create("md5(string(-id - 1))");
    stampAll();
    assertThat(tableBytes()).isEqualTo(size);
    assertAsSpark(1, ALL);
  }

  @Test
  void rangesTakeOverFromACacheThatIsTooSmall() throws IOException {
    set(READ_MODE, "mapped");
    set(CACHE_MAX_BYTES, tableBytes() / 3);
    assertThat(metric(assertAsSpark(1, ALL), "rangesRead")).isPositive();
    assertThat(cached()).hasSize(1);

    List<Path> before = cached();
    create("md5(string(-id - 1))");
    assertAsSpark(1, ALL);
    assertThat(cached()).hasSize(1).isNotEqualTo(before);
  }

  @Test
  void rangesTakeOverFromACacheThatCannotBeCreated() throws IOException {
    Files.createFile(folder.resolve("cache"));
    set(READ_MODE, "mapped");
    assertThat(metric(assertAsSpark(1, ALL), "rangesRead")).isPositive();
  }

  @Test
  void aCopyThatRotsIsNamedAndFetchedAgain() throws IOException {
    set(READ_MODE, "mapped");
    assertAsSpark(1, ALL);
    Path copy = cached().get(0);
    byte[] bytes = Files.readAllBytes(copy);
    bytes[bytes.length / 2] ^= 1;
    Files.delete(copy);
    Files.write(copy, bytes);
    assertThat(messageOf(MassMapException.class, () -> sql(ALL).collect()))
        .contains(copy.toString(), location("t").substring(7), "a retry");
    assertThat(metric(assertAsSpark(1, ALL), "cacheHits")).isEqualTo(3);
  }

  @Test
  void aCopyThatIsCutWhileMappedIsNamedAndFetchedAgain() throws IOException {
    set(READ_MODE, "mapped");
    assertAsSpark(1, ALL);
    Path copy = cached().get(0);
    assertThat(messageOf(MassMapException.class, () -> MappingsTest.joinWhileCutting(copy, 5000)))
        .contains(copy.toString(), "a retry");
    assertThat(metric(assertAsSpark(1, ALL), "cacheHits")).isEqualTo(3);
  }

  @Test
  void limitsAndCancelledJobsSurviveEviction() throws Exception {
    set(READ_MODE, "mapped");
    set(JOIN_MODE, "broadcast");
    set(CACHE_MAX_BYTES, tableBytes() / 2 + 1000);
    export("u", range(20_000, "id AS k", "md5(string(-id)) AS v"), "key=k", "parts=4");
    String endless = "SELECT max(v) FROM range(0, 1000000000000, 1, 1) JOIN #u ON id % 20000 = k";
    for (int round = 0; round < 4; round++) {
      CompletableFuture<Throwable> cancelled =
          CompletableFuture.supplyAsync(
              () -> {
                SPARK.sparkContext().setJobGroup("endless", "", true);
                return catchThrowable(() -> sql(endless).collect());
              },
              task -> new Thread(task).start());
      do {
        List<Row> rows =
            sql("SELECT v = md5(string(id)) FROM range(0, 9000, 1, 3) JOIN #t ON id = k LIMIT 5")
                .collectAsList();
        assertThat(rows).hasSize(5).allMatch(row -> row.getBoolean(0));
        SPARK.sparkContext().cancelJobGroup("endless");
      } while (!cancelled.isDone());
      assertThat(cancelled.get()).hasMessageContaining("cancelled");
    }
    assertAsSpark(1, ALL);
  }

  @Test
  void badSettingsAreRefusedByName() {
    Map.of(
            READ_MODE,
            "maped",
            JOIN_MODE,
            "route",
            CACHE_MAX_BYTES,
            "lots",
            "spark.massmap.cache.dir",
            "hdfs://cache")
        .forEach(
            (setting, value) -> {
              set(setting, value);
              assertThat(refusal(() -> sql(ALL).collect())).contains(setting, value);
              SPARK.conf().unset(setting);
            });
  }

  private void stampAll() throws IOException {
    for (Path file : files("t")) {
      Files.setLastModifiedTime(file, FileTime.fromMillis(1000));
    }
  }

  private long tableBytes() throws IOException {
    return parts("t").stream().mapToLong(part -> part.toFile().length()).sum();
  }
}
