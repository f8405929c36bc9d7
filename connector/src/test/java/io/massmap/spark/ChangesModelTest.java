package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.Retention;
import io.massmap.spark.internal.write.Intent;
import io.massmap.spark.internal.write.WriteRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Random changes through Spark, beside a list in memory, compared at every retained version. On a
 * remote table, the driver runs out of memory at one step of each commit.
 */
class ChangesModelTest extends SparkSuite {
  private static final int KEYS = 12;
  private static final int STEPS = 14;
  private static final StructType SCHEMA = StructType.fromDDL("k BIGINT, p INT, rank INT, v INT");
  private static final List<String> COMMIT_STEPS =
      List.of("create", "write", "close", "rename", "renamed", "delete");

  private Random random;
  private String policy;
  private boolean isPartitioned;
  private MassMapTable table;
  private List<Row> rows = List.of();
  private final TreeMap<Long, List<Row>> retained = new TreeMap<>();
  private final Set<Long> partitioned = new HashSet<>();
  private final List<String> fired = new ArrayList<>();

  @AfterEach
  void heal() {
    RemoteFileSystem.steps = step -> {};
  }

  @ParameterizedTest
  @CsvSource({"fail, false, 1", "keep, true, 2", "latest, true, 3", "fail, true, 4"})
  void scansCountsAndJoinsAgreeWithTheModel(String onDuplicate, boolean isRemote, int seed) {
    policy = onDuplicate;
    random = new Random(seed);
    if (isRemote) {
      goRemote();
    }
    table = MassMapTable.forPath(SPARK, location("t"));
    overwrite();
    List<Integer> steps = new ArrayList<>(IntStream.range(0, STEPS).boxed().toList());
    Collections.shuffle(steps, random);
    for (int step : steps) {
      remember();
      set(CODE_GENERATION, random.nextBoolean());
      set("spark.massmap.compaction.maxRuns", 1 + random.nextInt(5));
      change(step);
    }
    remember();
    checkAll();
    assertThat(fired).containsAll(isRemote ? COMMIT_STEPS : List.of());
  }

  private void remember() {
    retained.put(table.version(), rows);
    if (isPartitioned) {
      partitioned.add(table.version());
    }
  }

  /** Runs a change, and again if it failed and was not committed. */
  private void commit(Runnable change) {
    if (retained.isEmpty()) {
      change.run();
      return;
    }
    long before = table.version();
    int faults = fired.size();
    String failing = COMMIT_STEPS.get(faults % COMMIT_STEPS.size());
    RemoteFileSystem.steps =
        step -> {
          // In a task, such an error would end the JVM.
          if (step.equals(failing) && fired.size() == faults && TaskContext.get() == null) {
            fired.add(step);
            throw new OutOfMemoryError("injected at " + step);
          }
        };
    Throwable failure = catchThrowable(change::run);
    heal();
    if (failure != null) {
      assertThat(failure).hasStackTraceContaining("injected at " + failing);
      if (table.version() == before) {
        change.run();
      }
    }
  }

  private void change(int step) {
    switch (step) {
      case 0 -> overwrite();
      case 1 -> commit(table::compact);
      case 2 -> {
        long some = List.copyOf(retained.keySet()).get(random.nextInt(retained.size()));
        commit(() -> table.rollback(some));
        rows = retained.get(some);
        isPartitioned = partitioned.contains(some);
      }
      case 3 -> {
        checkAll();
        commit(() -> table.expire(new Retention(Duration.ZERO, 1)));
        retained.headMap(retained.lastKey()).clear();
      }
      case 4, 5 -> {
        List<Row> keys = someRows();
        commit(() -> table.delete(frame(keys)));
        rows =
            rows.stream()
                .filter(row -> keys.stream().noneMatch(key -> isSameKey(key, row)))
                .toList();
      }
      case 6, 7 -> {
        long key = random.nextInt(KEYS);
        commit(
            () ->
                SPARK.sql(
                    "DELETE FROM massmap.`%s` WHERE k IN (%d, %d)"
                        .formatted(location("t"), key, key + 1)));
        rows =
            rows.stream()
                .filter(row -> row.getLong(0) != key && row.getLong(0) != key + 1)
                .toList();
      }
      case 8, 9 -> append(someRows());
      default -> append(List.of());
    }
  }

  private void overwrite() {
    isPartitioned = random.nextBoolean();
    rows = someRows();
    DataFrameWriter<Row> writer =
        writer(frame(rows), "key=k", "parts=" + (1 + random.nextInt(3)), "onDuplicate=" + policy)
            .mode("overwrite");
    if (policy.equals("latest")) {
      writer.option("orderBy", "rank");
    }
    commit(() -> (isPartitioned ? writer.partitionBy("p") : writer).save(location("t")));
  }

  /** Upserts some rows, and in the same commit first deletes the keys of others. */
  private void append(List<Row> deleted) {
    List<Row> added = someRows();
    Dataset<Row> changes =
        frame(added).selectExpr("*", "false AS gone").union(frame(deleted).selectExpr("*", "true"));
    WriteRequest request =
        new WriteRequest(SPARK, Map.of("path", location("t")), Intent.of(Intent.Kind.APPEND));
    commit(
        deleted.isEmpty()
            ? () -> writer(frame(added)).mode("append").save(location("t"))
            : () -> request.write(changes, "gone"));
    List<Row> all = new ArrayList<>(rows);
    all.removeIf(row -> deleted.stream().anyMatch(key -> isSameKey(key, row)));
    for (Row row : added) {
      if (policy.equals("latest")
          && all.stream().anyMatch(old -> isSameKey(old, row) && old.getInt(2) > row.getInt(2))) {
        continue;
      }
      all.removeIf(old -> !policy.equals("keep") && isSameKey(old, row));
      all.add(row);
    }
    rows = all;
  }

  /** One query reads all the versions, which is far quicker than a query for each. */
  private void checkAll() {
    assertThat(table.history().collectAsList())
        .extracting(row -> row.getLong(0))
        .containsExactlyElementsOf(retained.keySet());
    String probe =
        "(SELECT id DIV 3 AS pk, nullif(int(id % 3), 2) AS pp FROM range(0, "
            + 3 * KEYS
            + ", 1, 1))";
    List<String> queries = new ArrayList<>();
    List<String> expected = new ArrayList<>();
    retained.forEach(
        (version, content) -> {
          String from = "massmap.`" + location("t") + "` VERSION AS OF " + version;
          queries.add("SELECT 'scan %d', k, p, rank, v FROM %s".formatted(version, from));
          queries.add(
              "SELECT 'join %d', k, p, rank, v FROM %s JOIN %s ON k = pk AND p <=> pp"
                  .formatted(version, probe, from));
          for (Row row : content) {
            Stream.of("scan", "join")
                .forEach(
                    how ->
                        expected.add(
                            "[" + how + " " + version + ", " + Rows.text(row).substring(1)));
          }
        });
    Dataset<Row> all = SPARK.sql(String.join(" UNION ALL ", queries));
    assertThat(Rows.of(all)).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(Plan.of(all).named(Plan.LOOKUP_JOIN)).hasSize(retained.size());
    assertThat(load(location("t")).count()).isEqualTo(rows.size());
  }

  private List<Row> someRows() {
    List<Row> some = new ArrayList<>();
    for (int left = 3 + random.nextInt(KEYS); left > 0; left--) {
      Row row =
          RowFactory.create(
              (long) random.nextInt(KEYS),
              new Integer[] {0, 1, null}[random.nextInt(3)],
              random.nextInt(3),
              random.nextInt(1000));
      if (policy.equals("keep") || some.stream().noneMatch(other -> isSameKey(other, row))) {
        some.add(row);
      }
    }
    return some;
  }

  private boolean isSameKey(Row one, Row other) {
    return one.getLong(0) == other.getLong(0)
        && (!isPartitioned || Objects.equals(one.get(1), other.get(1)));
  }

  private static Dataset<Row> frame(List<Row> content) {
    return SPARK.createDataFrame(content, SCHEMA);
  }
}
