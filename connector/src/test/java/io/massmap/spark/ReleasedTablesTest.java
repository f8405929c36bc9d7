package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Released;
import io.massmap.format.api.MassMapWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The tables of each release read as the rows that they were written from, and can be changed.
 * {@code -Dmassmap.release=VERSION} writes those of a new release.
 */
class ReleasedTablesTest extends SparkSuite {
  private static final String TYPES =
      """
      SELECT 7Y AS y, 'é' AS s, 1.50BD AS n, date'1500-01-02' AS d, timestamp'2026-01-31 12:00:00.000001' AS ts,
        true AS b, -2S AS h, 3 AS i, 4L AS l, 0.5F AS f, -0.0D AS g, CAST(-1e25 AS DECIMAL(30, 2)) AS w, X'00ff' AS x,
        timestamp_ntz'2026-01-31 12:00:00' AS local, array(1, NULL) AS a, map('k', date'2026-01-31') AS m,
        named_struct('p', 1, 'q', array('r')) AS r, CAST(NULL AS STRING) AS z""";
  private static final String KEY_OF_TYPES = "key=y,s,n,d,ts";
  private static final String OLD = "SELECT int(id) AS k, 'old' AS v FROM range(4)";
  private static final String DAYS =
      "SELECT * FROM VALUES ('a', date'2026-01-31', 1), ('b', date'2026-02-01', 2), ('a', NULL, 3) AS t(k, day, v)";
  private static final String RANKED = "SELECT * FROM VALUES (1, 5), (2, 5) AS t(k, v)";
  private static final String VECTORS =
      "SELECT id AS index, array(float(id), 0.5F) AS value FROM range(3)";
  private static final String COUNTS = "SELECT int(id) AS key, int(10 * id) AS value FROM range(3)";

  /** A column for each encoding of a packed part. */
  private static final String ENCODINGS =
      """
      SELECT id * 1000 + 7 AS k, id % 3 * 1234567891 + id % 2 AS few, IF(id = 5, 9000000000000, id) AS outlier,
        id * 0.25D AS scaled, 1D / (id + 3) AS raw, concat('code ', id % 4) AS code, concat('prefix-', id) AS inline,
        concat_ws(' ', 'the quick', id * 7, 'brown fox jumps', id % 13, 'over the lazy dog') AS words,
        IF(id = 9, repeat('long ', 100), string(id)) AS overflow, IF(id % 2 = 0, NULL, int(id)) AS sparse
      FROM range(1500)""";

  private static final String PRICES =
      """
      SELECT * FROM VALUES (1, date'2026-01-01', date'2026-02-01', 5), (1, date'2026-02-01', NULL, 6),
        (2, NULL, date'2026-03-01', 7) AS t(k, lo, hi, v)""";

  /** Intervals that nest, with bounds that are numbers or strings. */
  private static final String BLOCKS =
      "SELECT id * 10 AS lo, id * 10 + IF(id % 7 = 0, 500, 9) AS hi FROM range(300)";

  private static final String WORDS =
      "SELECT concat('a', id) AS lo, concat('a', id, 'z') AS hi FROM range(30)";
  private static final String POINTS = "SELECT id % 3 AS k, id * 0.5D AS at FROM range(30)";
  private static final String ALTERED =
      "SELECT * FROM VALUES (1, 5L, NULL), (2, 5L, NULL), (3, 9000000000, 'new') AS t(k, w, added)";
  private static final List<String> LAYOUTS = List.of("massmap", "packed");

  @BeforeAll
  static void writeIfAsked() throws IOException {
    String release = System.getProperty("massmap.release");
    if (release == null) {
      return;
    }
    Function<String, String> at = name -> Released.path(release, name).toString();
    writer(sql(TYPES), KEY_OF_TYPES).save(at.apply("types"));
    writer(
            sql(TYPES),
            KEY_OF_TYPES,
            "fieldNames=true",
            "hashSeed=18446744073709551615",
            "buckets=3")
        .save(at.apply("field-names"));
    writer(sql(OLD), "key=k", "parts=2", "tag=first", "label=sample").save(at.apply("changed"));
    SPARK.sql("INSERT INTO massmap.`" + at.apply("changed") + "` VALUES (1, 'new')");
    SPARK.sql("DELETE FROM massmap.`" + at.apply("changed") + "` WHERE k = 2");
    writer(sql(DAYS), "key=k").partitionBy("day").save(at.apply("partitioned"));
    writer(sql(RANKED), "key=k", "onDuplicate=keep").save(at.apply("keep"));
    writer(sql(RANKED), "key=k", "onDuplicate=latest", "orderBy=v").save(at.apply("latest"));
    Stream.of("keep", "latest")
        .forEach(
            name ->
                SPARK.sql("INSERT INTO massmap.`" + at.apply(name) + "` VALUES (1, 4), (2, 6)"));
    sql(VECTORS)
        .write()
        .format("mmap-vector")
        .option("index", "index")
        .option("parts", 2)
        .save(at.apply("vectors"));
    sql(COUNTS).write().format("odht").option("key", "key").save(at.apply("counts.odht"));
    try (MassMapWriter file =
            new MassMapWriter("alloc::string::String", "serde_json::value::Value");
        OutputStream out =
            Files.newOutputStream(
                Path.of(at.apply("converted.massmap")), StandardOpenOption.CREATE_NEW)) {
      file.add("007", Map.of("name", "Zoë"));
      file.writeTo(out);
    }
    writeFormat2(at);
  }

  private static void writeFormat2(Function<String, String> at) {
    writer(sql(TYPES), KEY_OF_TYPES, "layout=packed").save(at.apply("packed-types"));
    writer(sql(ENCODINGS), "key=k", "layout=packed", "parts=1").save(at.apply("packed-encodings"));
    writer(sql(RANKED), "key=k", "layout=packed", "onDuplicate=keep", "parts=1")
        .save(at.apply("packed-keep"));
    sql("INSERT INTO massmap.`" + at.apply("packed-keep") + "` VALUES (1, 4), (1, 3)");
    sql("DELETE FROM massmap.`" + at.apply("packed-keep") + "` WHERE k = 2");
    writer(sql(PRICES + " UNION ALL SELECT 3, NULL, NULL, 0"), "key=k", "range=lo,hi", "parts=2")
        .save(at.apply("prices"));
    sql("DELETE FROM massmap.`" + at.apply("prices") + "` WHERE k = 3");
    writer(sql(BLOCKS), "range=lo,hi", "parts=2").save(at.apply("blocks"));
    writer(sql(WORDS), "range=lo,hi", "parts=1").save(at.apply("words"));
    writer(sql(POINTS), "key=k", "range=at", "parts=1").save(at.apply("points"));
    for (String layout : LAYOUTS) {
      writer(
              sql(RANKED).withColumn("dropped", functions.lit("x")),
              "key=k",
              "parts=1",
              "layout=" + layout)
          .save(at.apply("altered-" + layout));
      Stream.of(
              "ALTER TABLE %s DROP COLUMN dropped",
              "ALTER TABLE %s ALTER COLUMN v TYPE BIGINT",
              "ALTER TABLE %s RENAME COLUMN v TO w",
              "ALTER TABLE %s ADD COLUMN added STRING",
              "ALTER TABLE %s SET TBLPROPERTIES ('team' = 'sales')",
              "INSERT INTO %s VALUES (3, 9000000000, 'new')")
          .forEach(
              statement ->
                  sql(statement.formatted("massmap.`" + at.apply("altered-" + layout) + "`")));
    }
    sql(OLD).createOrReplaceTempView("followed");
    MassMapTable.forPath(SPARK, at.apply("copy"))
        .follow("followed", Map.of("key", "k", "parts", "1"));
  }

  static List<String> releasesWithFormat2() throws IOException {
    return releases().stream().filter(release -> !release.equals("0.1.0")).toList();
  }

  @ParameterizedTest
  @MethodSource("releasesWithFormat2")
  void everyKindOfFormat2OpensWhole(String release) throws IOException {
    set(CODE_GENERATION, false);
    Function<String, Dataset<Row>> table = name -> load(Released.path(release, name).toString());

    check(table.apply("packed-types"), TYPES, "y", "s", "n", "d", "ts");
    check(table.apply("packed-encodings"), ENCODINGS, "k");
    check(
        table.apply("packed-keep"), "SELECT * FROM VALUES (1, 5), (1, 4), (1, 3) AS t(k, v)", "k");
    check(table.apply("prices"), PRICES, "k");
    checkRange(table.apply("blocks"), BLOCKS, "id * 31 BETWEEN lo AND hi");
    checkRange(table.apply("words"), WORDS, "concat('a', id) BETWEEN lo AND hi");
    checkRange(table.apply("points"), POINTS, "id % 3 = k AND at BETWEEN id - 2D AND double(id)");
    for (String layout : LAYOUTS) {
      check(table.apply("altered-" + layout), ALTERED, "k");
      assertThat(
              Rows.of(
                  sql(
                      "SHOW TBLPROPERTIES massmap.`"
                          + Released.path(release, "altered-" + layout)
                          + "`")))
          .contains("[team, sales]");
    }

    check(table.apply("copy"), OLD, "k");
    String copy = Released.copy(release, "copy", folder).toString();
    sql(OLD + " WHERE id > 0").createOrReplaceTempView("followed");
    assertThat(MassMapTable.forPath(SPARK, copy).sync().rowsWritten()).isEqualTo(3);
  }

  private static void checkRange(Dataset<Row> table, String expected, String condition) {
    Dataset<Row> found = SPARK.range(100).join(table, functions.expr(condition));

    Rows.assertSame("the scan", table, sql(expected));
    Rows.assertSame(
        condition, found, SPARK.range(100).join(sql(expected), functions.expr(condition)));
    assertThat(Plan.of(found).lookup().toString()).contains("range=");
  }

  static List<String> releases() throws IOException {
    return Released.releases();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyKindOpensWhole(String release) throws IOException {
    set(CODE_GENERATION, false);
    Function<String, String> at = name -> Released.path(release, name).toString();
    check(load(at.apply("types")), TYPES, "y", "s", "n", "d", "ts");
    check(load(at.apply("field-names")), TYPES, "y", "s", "n", "d", "ts");
    check(
        SPARK
            .read()
            .format("massmap")
            .option("versionAsOf", "first")
            .option("label", "sample")
            .load(at.apply("changed")),
        OLD,
        "k");
    check(load(at.apply("partitioned")), DAYS, "day", "k");
    check(load(at.apply("keep")), RANKED + " UNION ALL VALUES (1, 4), (2, 6)", "k");
    check(load(at.apply("latest")), "SELECT * FROM VALUES (1, 5), (2, 6) AS t(k, v)", "k");
    check(SPARK.read().format("mmap-vector").load(at.apply("vectors")), VECTORS, "index");
    check(
        SPARK.read().format("odht").schema("key int, value int").load(at.apply("counts.odht")),
        COUNTS,
        "key");
    check(
        load(at.apply("converted.massmap")),
        "SELECT '007' AS key, '{\"name\":\"Zoë\"}' AS value",
        "key");

    String changed = Released.copy(release, "changed", folder).toString();
    SPARK.sql("INSERT INTO massmap.`" + changed + "` VALUES (3, 'newer')");
    check(
        load(changed), "SELECT * FROM VALUES (0, 'old'), (1, 'new'), (3, 'newer') AS t(k, v)", "k");
  }

  @Test
  void theFirstReleaseOpensATableWithDeclaredColumns() throws Exception {
    String table = "massmap.`" + path("t") + "`";
    sql(
        "CREATE TABLE "
            + table
            + " (k CHAR(2), v INT NOT NULL) OPTIONS (key 'k', layout 'massmap')");
    sql("INSERT INTO " + table + " VALUES ('a', 1)");
    assertThat(Released.rowsAsReadBy("0.1.0", folder.resolve("t")))
        .hasSize(1)
        .first()
        .asString()
        .contains("a ", "1");
  }

  /** Compares a scan, and a lookup of every key. */
  private static void check(Dataset<Row> table, String expected, String... key) {
    Dataset<Row> keys =
        sql(expected)
            .selectExpr(
                Arrays.stream(key).map(name -> name + " AS probe_" + name).toArray(String[]::new))
            .distinct();
    String condition =
        Arrays.stream(key)
            .map(name -> name + " <=> probe_" + name)
            .collect(Collectors.joining(" AND "));
    Dataset<Row> found =
        SPARK
            .createDataFrame(keys.collectAsList(), keys.schema())
            .join(table, functions.expr(condition))
            .selectExpr(table.columns());
    Rows.assertSame("the scan", table, sql(expected));
    Rows.assertSame("the join", found, sql(expected));
    assertThat(Plan.of(found).named(Plan.LOOKUP_JOIN)).hasSize(1);
  }
}
