package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Retention;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random changes through Spark, beside a list in memory, compared at every retained version. */
class ChangesModelTest extends SparkSuite {
  private static final int KEYS = 12;
  private static final int STEPS = 14;
  private static final StructType SCHEMA = StructType.fromDDL("k BIGINT, p INT, rank INT, v INT");

  private Random random;
  private String policy;
  private boolean isPartitioned;
  private List<Row> rows = List.of();
  private final TreeMap<Long, List<Row>> retained = new TreeMap<>();

  @ParameterizedTest
  @CsvSource({"fail, false, 1", "keep, true, 2", "latest, true, 3"})
  void scansCountsAndJoinsAgreeWithTheModel(String onDuplicate, boolean partitioned, int seed) {
    policy = onDuplicate;
    isPartitioned = partitioned;
    random = new Random(seed);
    set(CODE_GENERATION, false);
    set("spark.massmap.compaction.maxRuns", 4);
    if (policy.equals("keep")) {
      goRemote();
    }
    MassMapTable table = MassMapTable.forPath(SPARK, location("t"));
    overwrite();
    List<Integer> steps = new ArrayList<>(IntStream.range(0, STEPS).boxed().toList());
    Collections.shuffle(steps, random);
    for (int step : steps) {
      retained.put(table.version(), rows);
      change(table, step);
    }
    retained.put(table.version(), rows);
    checkAll(table);
  }

  private void change(MassMapTable table, int step) {
    switch (step) {
      case 0 -> overwrite();
      case 1 -> table.compact();
      case 2 -> {
        long some = List.copyOf(retained.keySet()).get(random.nextInt(retained.size()));
        table.rollback(some);
        rows = retained.get(some);
      }
      case 3 -> {
        checkAll(table);
        table.expire(new Retention(Duration.ZERO, 1)).versions().forEach(retained::remove);
      }
      case 4, 5 -> {
        List<Row> keys = someRows();
        table.delete(frame(keys));
        rows =
            rows.stream()
                .filter(row -> keys.stream().noneMatch(key -> isSameKey(key, row)))
                .toList();
      }
      case 6, 7 -> {
        long key = random.nextInt(KEYS);
        SPARK.sql(
            "DELETE FROM massmap.`%s` WHERE k IN (%d, %d)".formatted(location("t"), key, key + 1));
        rows =
            rows.stream()
                .filter(row -> row.getLong(0) != key && row.getLong(0) != key + 1)
                .toList();
      }
      default -> append();
    }
  }

  private void overwrite() {
    rows = someRows();
    DataFrameWriter<Row> writer =
        writer(frame(rows), "key=k", "parts=2", "onDuplicate=" + policy).mode("overwrite");
    if (policy.equals("latest")) {
      writer.option("orderBy", "rank");
    }
    (isPartitioned ? writer.partitionBy("p") : writer).save(location("t"));
  }

  private void append() {
    List<Row> added = someRows();
    writer(frame(added)).mode("append").save(location("t"));
    List<Row> all = new ArrayList<>(rows);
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
  private void checkAll(MassMapTable table) {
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
