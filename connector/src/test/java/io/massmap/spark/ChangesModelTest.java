package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.Retention;
import io.massmap.spark.TableModel.Item;
import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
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
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random changes through Spark, beside a list in memory, compared at every retained version. On a
 * remote table, the driver runs out of memory at one step of each commit.
 */
class ChangesModelTest extends SparkSuite {
  private static final int KEYS = 12;
  private static final int STEPS = 19;
  private static final StructType SCHEMA = StructType.fromDDL("k BIGINT, p INT, rank INT, v INT");
  private static final List<String> COMMIT_STEPS =
      List.of("create", "write", "close", "rename", "renamed", "delete");

  private Random random;
  private String key;
  private MassMapTable table;
  private TableModel model;
  private final TreeMap<Long, TableModel> retained = new TreeMap<>();
  private final List<String> fired = new ArrayList<>();

  @AfterEach
  void heal() {
    RemoteFileSystem.steps = step -> {};
  }

  /** {@code -Dmassmap.seeds=N} draws so many for each kind of table. */
  static Stream<Arguments> tables() {
    return IntStream.range(0, Integer.getInteger("massmap.seeds", 1))
        .boxed()
        .flatMap(
            round ->
                Stream.of(
                    Arguments.of("fail", "key=k", false, 4 * round + 1),
                        Arguments.of("keep", "key=k", true, 4 * round + 2),
                    Arguments.of("latest", "key=k", true, 4 * round + 3),
                        Arguments.of("fail", "range=k", true, 4 * round + 4)));
  }

  @ParameterizedTest
  @MethodSource("tables")
  void scansCountsAndJoinsAgreeWithTheModel(
      String onDuplicate, String keyOption, boolean isRemote, int seed) {
    key = keyOption;
    model = new TableModel(onDuplicate, false, null, false, List.of());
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
    retained.put(table.version(), model);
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
        model = retained.get(some);
      }
      case 3 -> {
        checkAll();
        commit(() -> table.expire(new Retention(Duration.ZERO, 1)));
        retained.headMap(retained.lastKey()).clear();
      }
      case 4 -> {
        List<Item> keys = someRows();
        commit(() -> table.delete(frame(keys)));
        model = model.without(keys);
      }
      case 5 -> {
        long k = random.nextInt(KEYS);
        change(
            "DELETE FROM @ WHERE k IN (%d, %d)".formatted(k, k + 1),
            model.with(model.rows().stream().filter(row -> row.k() != k && row.k() != k + 1)));
      }
      case 6 ->
          change(
              "DELETE FROM @ WHERE v % 3 = 0",
              model.with(model.rows().stream().filter(row -> row.v() % 3 != 0)));
      case 7, 8 -> update();
      case 9, 10 -> merge();
      case 11, 12, 13, 14 -> alter();
      case 15 -> change("ALTER TABLE @ ALTER COLUMN v TYPE BIGINT", model.widened());
      case 16 -> append(someRows());
      default -> append(List.of());
    }
  }

  /** Runs a statement, which must be refused if it would repeat a key. */
  private void change(String statement, TableModel expected) {
    String text = statement.replace("@", name());
    if (expected.repeatsAKey()) {
      assertThat(refusal(() -> SPARK.sql(text)))
          .containsAnyOf("another row already has", "duplicate keys");
    } else {
      commit(() -> SPARK.sql(text));
      model = expected;
    }
  }

  private void overwrite() {
    model = new TableModel(model.policy(), random.nextBoolean(), null, false, List.of());
    model = model.with(someRows().stream());
    DataFrameWriter<Row> writer =
        writer(
                frame(model.rows()),
                key,
                "parts=" + (1 + random.nextInt(3)),
                "onDuplicate=" + model.policy())
            .mode("overwrite");
    if (model.policy().equals("latest")) {
      writer.option("orderBy", "rank");
    }
    commit(() -> (model.isPartitioned() ? writer.partitionBy("p") : writer).save(location("t")));
  }

  /** Upserts some rows, and in the same commit first deletes the keys of others. */
  private void append(List<Item> deleted) {
    List<Item> added = someRows();
    Dataset<Row> changes =
        frame(added).selectExpr("*", "false AS gone").union(frame(deleted).selectExpr("*", "true"));
    WriteRequest request =
        new WriteRequest(
            SPARK, Map.of("path", location("t")), WriteIntent.of(WriteIntent.Kind.APPEND));
    commit(
        deleted.isEmpty()
            ? () -> writer(frame(added)).mode("append").save(location("t"))
            : () -> request.write(changes, "gone"));
    model = model.without(deleted).appended(added);
  }

  /** Lowers the rank of some rows, and may move them to other keys. */
  private void update() {
    int shift = random.nextInt(2) * random.nextInt(KEYS);
    int divisor = 1 + random.nextInt(3);
    change(
        "UPDATE @ SET rank = rank - 1%s%s WHERE v %% %d = 0"
            .formatted(
                shift == 0 ? "" : ", k = (k + %d) %% %d".formatted(shift, KEYS),
                setExtra("v"),
                divisor),
        model.with(
            model.rows().stream()
                .map(
                    row ->
                        row.v() % divisor != 0
                            ? row
                            : new Item(
                                (row.k() + shift) % KEYS,
                                row.p(),
                                row.rank() - 1,
                                row.v(),
                                extra(row.v())))));
  }

  private void merge() {
    List<Item> drawn = someRows();
    List<Item> source =
        drawn.stream().filter(row -> model.matches(row, drawn).size() == 1).toList();
    frame(source).createOrReplaceTempView("drawn");
    boolean deletesRest = random.nextBoolean();
    List<Item> expected = new ArrayList<>();
    for (Item row : model.rows()) {
      model.matches(row, source).stream()
          .filter(match -> match.rank() > 0)
          .forEach(
              match ->
                  expected.add(new Item(row.k(), row.p(), row.rank(), match.v(), extra(row.v()))));
      if (model.matches(row, source).isEmpty() && !(deletesRest && row.v() % 2 == 0)) {
        expected.add(row);
      }
    }
    source.stream()
        .filter(row -> model.matches(row, model.rows()).isEmpty())
        .forEach(expected::add);
    change(
        "MERGE INTO @ t USING drawn s ON t.k = s.k"
            + (model.isPartitioned() ? " AND t.p <=> s.p" : "")
            + " WHEN MATCHED AND s.rank = 0 THEN DELETE WHEN MATCHED THEN UPDATE SET v = s.v"
            + setExtra("t.v")
            + " WHEN NOT MATCHED THEN INSERT (k, p, rank, v) VALUES (k, p, rank, v)"
            + (deletesRest ? " WHEN NOT MATCHED BY SOURCE AND v % 2 = 0 THEN DELETE" : ""),
        model.with(expected.stream()));
  }

  /** A column that is dropped comes back under the same name. */
  private void alter() {
    String extra = model.extra();
    if (extra == null) {
      change("ALTER TABLE @ ADD COLUMN x INT", model.withExtra("x"));
      remember();
      update();
    } else if (random.nextBoolean()) {
      change("ALTER TABLE @ DROP COLUMN " + extra, model.withExtra(null));
    } else {
      change(
          "ALTER TABLE @ RENAME COLUMN %s TO %<sx".formatted(extra), model.withExtra(extra + "x"));
    }
  }

  private String setExtra(String value) {
    return model.extra() == null ? "" : ", " + model.extra() + " = " + value;
  }

  private Integer extra(int value) {
    return model.extra() == null ? null : value;
  }

  private String name() {
    return "massmap.`" + location("t") + "`";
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
          String from = name() + " VERSION AS OF " + version;
          String columns = "k, p, rank, v, " + Objects.toString(content.extra(), "NULL");
          assertThat(SPARK.sql("SELECT * FROM " + from).schema().simpleString())
              .isEqualTo(content.columns());
          queries.add("SELECT 'scan %d', %s FROM %s".formatted(version, columns, from));
          queries.add(
              "SELECT 'join %d', %s FROM %s JOIN %s ON k = pk AND p <=> pp"
                  .formatted(version, columns, probe, from));
          for (Item row : content.rows()) {
            Stream.of("scan", "join")
                .forEach(how -> expected.add("[%s %d, %s]".formatted(how, version, row)));
          }
        });
    Dataset<Row> all = SPARK.sql(String.join(" UNION ALL ", queries));
    assertThat(Rows.of(all)).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(Plan.of(all).named(Plan.LOOKUP_JOIN)).hasSize(retained.size());
    assertThat(load(location("t")).count()).isEqualTo(model.rows().size());
  }

  private List<Item> someRows() {
    List<Item> some = new ArrayList<>();
    for (int left = 3 + random.nextInt(KEYS); left > 0; left--) {
      Item row =
          new Item(
              random.nextInt(KEYS),
              new Integer[] {0, 1, null}[random.nextInt(3)],
              random.nextInt(3),
              random.nextInt(1000),
              null);
      if (model.policy().equals("keep") || model.matches(row, some).isEmpty()) {
        some.add(row);
      }
    }
    return some;
  }

  private static Dataset<Row> frame(List<Item> content) {
    return SPARK.createDataFrame(
        content.stream()
            .map(row -> RowFactory.create(row.k(), row.p(), row.rank(), row.v()))
            .toList(),
        SCHEMA);
  }
}
