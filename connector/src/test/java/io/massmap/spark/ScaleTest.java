package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.massmap.format.internal.bytes.Mappings;
import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.spark.internal.lookup.LookupScan;
import io.massmap.spark.internal.lookup.RowLookup;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.logging.log4j.Level;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/**
 * More files than a JVM may hold open, stores that misbehave, and files that are not in the page
 * cache.
 */
class ScaleTest extends SparkSuite {
  private static final String JOIN =
      "SELECT count(*), sum(hash(v)) FROM range(0, %d, 1, 1) JOIN #t ON id * 7 %% 60000 = k";
  private static final String SHARDED_JOIN =
      "SELECT count(*), sum(v) FROM range(0, 5000, 1, 1) JOIN #t ON id % 1600 = k AND id % 400 = shard";

  @AfterEach
  void stopFaults() {
    RemoteFileSystem.reads = step -> {};
  }

  private void createManyFiles() {
    Dataset<Row> rows = range(1600, "id AS k", "id % 400 AS shard", "-id AS v");
    rows.createOrReplaceTempView("reference_t");
    writer(rows, "key=k", "parts=1").partitionBy("shard").save(location("t"));
    load(location("t")).createOrReplaceTempView("massmap_t");
  }

  private void createLargeFiles() {
    Dataset<Row> rows =
        range(
            60_000,
            "id AS k",
            "unhex(concat(sha2(string(id), 512), sha2(string(-id), 512), sha2(string(id / 2), 512))) AS v");
    rows.createOrReplaceTempView("reference_t");
    export("t", rows, "key=k", "parts=1");
  }

  @Test
  void moreFilesThanStreams() {
    goRemote();
    createManyFiles();
    set(READ_MODE, "ranged");
    RemoteFileSystem.MOST_OPEN_STREAMS.set(0);

    assertAsSpark(1, SHARDED_JOIN);
    assertThat(RemoteFileSystem.MOST_OPEN_STREAMS.get()).isBetween(2, 128);
    assertThat(RemoteFileSystem.OPEN_STREAMS).hasValue(0);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void moreFilesThanMappingsAndATaskThatCarriesNoneOfThem() throws IOException {
    createManyFiles();
    set(ADAPTIVE, false);
    set("spark.massmap.read.maxMappings", (Mappings.count() + 40) * 4 / 3);

    assertThat(assertAsSpark(1, SHARDED_JOIN).metric(Plan.LOOKUP_JOIN, "rangesRead")).isPositive();
    assertAsSpark(0, "SELECT * FROM #t");
    assertThat(
            Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.contains(path("t")))
                .count())
        .isBetween(1L, 399L);
    LookupScan scan =
        (LookupScan)
            ((DataSourceV2ScanRelation) sql("SELECT * FROM #t").queryExecution().optimizedPlan())
                .scan();
    assertThat(SerializationUtils.serialize(scan.table()).length).isLessThan(3000);
  }

  @Test
  void aStoreThatThrottlesAndDropsConnectionsIsAskedAgain() {
    goRemote();
    createLargeFiles();
    set(READ_MODE, "ranged");
    AtomicInteger reads = new AtomicInteger();
    RemoteFileSystem.reads =
        step -> {
          switch (reads.incrementAndGet()) {
            case 1, 30 -> throw new IOException("503 Slow Down");
            case 4, 40 -> throw new EOFException();
            default -> {}
          }
        };

    assertAsSpark(1, JOIN.formatted(200));
    assertThat(reads.get()).isGreaterThan(40);

    RemoteFileSystem.reads =
        step -> {
          throw new IOException("503 Slow Down");
        };
    assertThat(messageOf(UncheckedIOException.class, sql(JOIN.formatted(200))::collect))
        .contains(location("t").replace("remote:", ""), "503 Slow Down");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aColdFileIsReadByPositionForAFewKeysAndLoadedForMany() throws Exception {
    createLargeFiles();
    Path part = parts("t").get(0);
    assumeTrue(evict(part), "The file system is in memory");

    assertThat(assertAsSpark(1, JOIN.formatted(10)).metric(Plan.LOOKUP_JOIN, "bytesFetched"))
        .isBetween(1L, Files.size(part) / 10);

    // With no room for it, it is not loaded however many keys come.
    set(JOIN_MODE, "broadcast");
    set("spark.massmap.read.pageCacheBytes", "1m");
    for (int query = 0; query < 3; query++) {
      assertThat(
              assertAsSpark(1, JOIN.formatted(200).replace("* 7", "* 11" + query))
                  .metric(Plan.LOOKUP_JOIN, "rangesRead"))
          .isPositive();
    }
    set("spark.massmap.read.pageCacheBytes", "1g");
    try (LogLines log = new LogLines(Level.INFO)) {
      assertAsSpark(1, JOIN.formatted(600));
      assertThat(assertAsSpark(1, JOIN.formatted(10)).metric(Plan.LOOKUP_JOIN, "rangesRead"))
          .isZero();
      assertThat(log.messages)
          .filteredOn(line -> line.startsWith("Read mode of " + part))
          .singleElement()
          .asString()
          .contains("ranged -> mapped");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aTaskWhoseMappingLeavesThePageCacheGoesOnByPosition() throws Exception {
    createLargeFiles();
    String part = parts("t").get(0).toString();
    assumeTrue(evict(Path.of(part)), "The file system is in memory");
    assertThat(Files.readAllBytes(Path.of(part))).isNotEmpty();
    // The first batch has one key, since pages that have been mapped cannot be evicted.
    UDF1<Long, Long> evicting =
        id -> {
          if (id == RowLookup.BATCH_SIZE) {
            assertThat(evict(Path.of(part))).isTrue();
            Thread.sleep(500);
          }
          return Math.max(0, id - RowLookup.BATCH_SIZE);
        };
    SPARK.udf().register("evicting", evicting, DataTypes.LongType);
    Dataset<Row> join =
        sql(
            "SELECT v FROM range(0, %d, 1, 1) JOIN #t ON evicting(id) = k"
                .formatted(RowLookup.BATCH_SIZE + 20));

    try (LogLines log = new LogLines(Level.INFO)) {
      assertThat(join.collectAsList()).hasSize(RowLookup.BATCH_SIZE + 20);
      assertThat(log.messages).anyMatch(line -> line.contains(part + ": mapped -> ranged"));
    }
    assertThat(Plan.of(join).metric(Plan.LOOKUP_JOIN, "rangesRead")).isBetween(10L, 60L);
  }

  @Test
  void aTaskWithLittleHeapTakesSmallBatchesAndClosesItsFilesBetweenThem() {
    goRemote();
    table("t", range(1600, "id AS k", "sha2(string(id), 256) AS v"), "key=k", "parts=8");
    set(READ_MODE, "ranged");
    SparkConf executor = SparkEnv.get().conf();
    RemoteFileSystem.PARTS_OPENED.set(0);
    try {
      executor.set(
          "spark.executor.cores", Long.toString(Runtime.getRuntime().maxMemory() / 4 / 1024));
      assertAsSpark(1, "SELECT * FROM range(0, 320, 1, 1) JOIN #t ON id = k");
    } finally {
      executor.remove("spark.executor.cores");
    }

    assertThat(RemoteFileSystem.PARTS_OPENED.get())
        .as("most parts in each of 20 batches")
        .isGreaterThan(100);
  }

  /** Returns whether the file has left the page cache. */
  private static boolean evict(Path file) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder(
                    "dd", "of=" + file, "oflag=nocache", "conv=notrunc,fdatasync", "count=0")
                .start()
                .waitFor())
        .isZero();
    ResidentBytes bytes = ResidentBytes.map(file);
    return IntStream.range(0, 8).anyMatch(eighth -> !bytes.isInMemory(eighth * bytes.length() / 8));
  }
}
