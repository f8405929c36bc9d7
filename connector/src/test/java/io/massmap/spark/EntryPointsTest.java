package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The same writes have the same outcome through every entry point. */
class EntryPointsTest extends SparkSuite {
  private static final String COLUMNS =
      "k CHAR(4), n BIGINT, s VARCHAR(3), r INT NOT NULL, t STRUCT<a: BIGINT NOT NULL, c: CHAR(2)>, m MAP<INT, ARRAY<VARCHAR(2)>>";
  private static final Map<String, String> VALID = new LinkedHashMap<>();

  static {
    VALID.put("k", "'ab'");
    VALID.put("n", "1");
    VALID.put("s", "'abc  '");
    VALID.put("r", "2L");
    VALID.put("t", "named_struct('a', 3, 'c', 'x')");
    VALID.put("m", "map(4Y, array('yy'))");
  }

  static List<EntryPoint> entryPoints() {
    return List.of(EntryPoint.values());
  }

  @BeforeEach
  void interpret() {
    set(CODE_GENERATION, false);
    set("spark.sql.codegen.factoryMode", "NO_CODEGEN");
    set(ADAPTIVE, false);
  }

  private void create(String columns, String rows) {
    sql("CREATE TABLE massmap.`%s` (%s) OPTIONS (key 'k', parts 1)".formatted(path("t"), columns));
    sql("INSERT INTO massmap.`%s` VALUES %s".formatted(path("t"), rows));
  }

  /** A valid row, in which some columns have other values, or none. */
  private static Dataset<Row> row(String... columnsAndValues) {
    Map<String, String> values = new LinkedHashMap<>(VALID);
    for (int i = 0; i < columnsAndValues.length; i += 2) {
      values.put(columnsAndValues[i], columnsAndValues[i + 1]);
    }
    return sql(
        values.entrySet().stream()
            .filter(column -> column.getValue() != null)
            .map(column -> column.getValue() + " AS " + column.getKey())
            .collect(Collectors.joining(", ", "SELECT ", "")));
  }

  private List<String> stored() {
    return Rows.of(load(path("t")));
  }

  @ParameterizedTest
  @MethodSource("entryPoints")
  void rowsAreConvertedOrRefusedAsByInsert(EntryPoint entry) throws Exception {
    create(COLUMNS, "('ab', 0, '', 0, NULL, NULL)");
    entry.write(row(), path("t"), Map.of());
    assertThat(stored()).containsExactly("[ab  , 1, abc, 2, [3, x ], [4 -> [yy]]]");

    List<Path> before = files("t");
    Map<Dataset<Row>, String> refused =
        Map.of(
            row("s", "'toolong'"), "length limitation: 3",
            row("m", "map(1, array('long'))"), "length limitation: 2",
            row("r", "int(NULL)"), "non-nullable",
            row("t", "named_struct('a', int(NULL), 'c', 'x')"), "non-nullable",
            row("r", "3000000000L"), "overflow",
            row("n", "'1'"), "Cannot safely cast");
    refused.forEach(
        (rows, cause) ->
            assertThatThrownBy(() -> entry.write(rows, path("t"), Map.of()), cause)
                .hasStackTraceContaining(cause));
    assertThat(files("t")).isEqualTo(before);

    if (entry != EntryPoint.INSERT_INTO) {
      assertThatThrownBy(() -> entry.write(row("r", null), path("t"), Map.of()))
          .hasMessageFindingMatch("[`']r[`']");
      entry.write(
          row("n", null, "m", null, "t", "named_struct('c', 'z', 'A', 5)"), path("t"), Map.of());
      assertThat(stored()).containsExactly("[ab  , NULL, abc, 2, [5, z ], NULL]");
    }
  }

  @ParameterizedTest
  @MethodSource("entryPoints")
  void onlyADeclaredNotNullBinds(EntryPoint entry) throws Exception {
    Dataset<Row> first = sql("SELECT 1 AS k, 2 AS v, array(3) AS a, named_struct('x', 4) AS t");
    assertThat(export("t", first, "key=k").schema()).isEqualTo(first.schema());
    entry.write(
        sql(
            "SELECT 1 AS k, int(NULL) AS v, array(int(NULL)) AS a, named_struct('x', int(NULL)) AS t"),
        path("t"),
        Map.of());
    assertThat(stored()).containsExactly("[1, NULL, [NULL], [NULL]]");
    if (entry == EntryPoint.VIEW) {
      assertThat(Rows.of(sql("SELECT k FROM target WHERE v IS NULL"))).containsExactly("[1]");
    }
  }

  static Stream<EntryPoint> deleting() {
    return entryPoints().stream()
        .filter(entry -> entry.takesOptions() && entry != EntryPoint.DYNAMIC_OVERWRITE);
  }

  @ParameterizedTest
  @MethodSource("deleting")
  void aDeleteTakesKeysOrWholeRows(EntryPoint entry) throws Exception {
    Map<String, String> delete = Map.of("operation", "delete");
    create("k CHAR(4), v INT NOT NULL", "('a', 1), ('b', 2), ('c', 3)");
    entry.write(sql("VALUES ('a'), ('toolong'), (NULL)").toDF("k"), path("t"), delete);
    entry.write(sql("SELECT 'b      ' AS k, int(NULL) AS v"), path("t"), delete);
    assertThat(stored()).containsExactly("[c   , 3]");
  }

  @Test
  void aDeleteNeverRoundsAKeyToAnother() {
    export(
        "t", sql("VALUES (1, date'2026-01-01'), (2, date'2026-01-01')").toDF("k", "d"), "key=k,d");
    MassMapTable table = MassMapTable.forPath(SPARK, path("t"));
    table.delete(
        sql("VALUES (1.5, timestamp'2026-01-01'), (4294967297.0, timestamp'2026-01-01'), (1.0, timestamp'2026-01-01 09:00'), (2.0, timestamp'2026-01-01')")
            .toDF("k", "d"));
    table.delete(sql("SELECT NULL AS k, NULL AS d"));
    assertThat(stored()).containsExactly("[1, 2026-01-01]");
    assertThat(refusal(() -> table.delete(sql("SELECT '1' AS k, date'2026-01-01' AS d"))))
        .contains("column 'k': it is INT in the table and STRING");

    export("t", sql("VALUES (1L), (%dL)".formatted(Long.MAX_VALUE)).toDF("k"), "key=k");
    table.delete(sql("VALUES (1D), (pow(2, 63))").toDF("k"));
    assertThat(stored()).containsExactly("[" + Long.MAX_VALUE + "]");
  }

  @Test
  void insertIntoRefusesTheOptionsThatSparkDrops() throws Exception {
    writer(sql("SELECT 1 AS k, 2 AS p"), "key=k", "partitionBy=p").save(path("t"));
    load(path("t")).createOrReplaceTempView("target");
    Dataset<Row> keys = sql("SELECT 1, 3");
    // Until the JVM has compiled insertInto, its stack shows more.
    for (int call = 0; call < 400; call++) {
      assertThatThrownBy(() -> keys.write().insertInto("missing")).hasMessageContaining("missing");
    }
    Map.of(
            "operation",
            "delete",
            "operaton",
            "delete",
            "partitionOverwriteMode",
            "dynamic",
            "tag",
            "x",
            SINGLE_WRITER,
            "true")
        .forEach(
            (name, value) ->
                assertThat(
                        refusal(
                            () ->
                                keys.write()
                                    .option(name, value)
                                    .mode("overwrite")
                                    .insertInto("target")))
                    .contains("drops the options '" + name + "'", "writeTo"));
    if (IS_SPARK_4) {
      sql("CREATE TABLE named_target USING massmap LOCATION '" + path("t") + "'");
      try {
        assertThat(
                refusal(
                    () -> keys.write().option("operation", "delete").insertInto("named_target")))
            .contains("drops the options");
      } finally {
        sql("DROP TABLE named_target");
      }
    }
    assertThat(stored()).containsExactly("[1, 2]");
    keys.write()
        .option("key", "k")
        .option("operation", "upsert")
        .option("partitionOverwriteMode", "dynamic")
        .insertInto("target");
    assertThat(stored()).containsExactly("[1, 2]", "[1, 3]");
    keys.toDF("k", "p").writeTo("target").option("operation", "delete").append();
    assertThat(stored()).containsExactly("[1, 2]");
  }

  @Test
  void theLegacyPolicyStillSavesAndHidesNoOverflow() {
    set("spark.sql.storeAssignmentPolicy", "LEGACY");
    export("t", sql("SELECT 1 AS k, 2 AS v"), "key=k");
    writer(sql("SELECT 1L AS k, 3L AS v")).mode("append").save(path("t"));
    assertThatThrownBy(() -> writer(sql("SELECT 4294967297L AS k")).mode("append").save(path("t")))
        .hasStackTraceContaining("overflow");
    assertThat(stored()).containsExactly("[1, 3]");
  }

  @Test
  void aCopyOfATableDeclaresNothing() {
    create("k INT, v INT NOT NULL", "(1, 1)");
    assertThat(load(path("t")).schema()).isEqualTo(StructType.fromDDL("k INT, v INT NOT NULL"));
    writer(load(path("t")), "key=k").save(path("copy"));
    writer(sql("SELECT 1 AS k")).mode("append").save(path("copy"));
    assertThat(Rows.of(load(path("copy")))).containsExactly("[1, NULL]");
  }

  @ParameterizedTest
  @CsvSource({
    "fail, '[1, 0];[2, 7];[4, 7]'",
    "keep, '[1, 0];[1, -1];[2, 7];[4, 7]'",
    "latest, '[1, 0];[2, 7];[4, 7]'"
  })
  void upsertsAndDeletesCommitTogether(String policy, String expected) {
    sql(
        "CREATE TABLE massmap.`%s` (k INT, v INT NOT NULL, p INT) PARTITIONED BY (p) OPTIONS (key 'k', parts 2, onDuplicate '%s' %s)"
            .formatted(path("t"), policy, policy.equals("latest") ? ", orderBy 'v'" : ""));
    sql("INSERT INTO massmap.`%s` VALUES (1, 0, 1), (2, 9, 0), (3, 9, 1)".formatted(path("t")));
    Dataset<Row> changes =
        sql("VALUES (1, %d, 1, NULL), (2, 7, 0, false), (2, NULL, 0, true), (3, NULL, 1, true), (4, 7, 0, false), (5, NULL, 5, true)"
                .formatted(policy.equals("fail") ? 0 : -1))
            .toDF("k", "v", "p", "gone");
    new WriteRequest(SPARK, Map.of("path", path("t")), WriteIntent.of(WriteIntent.Kind.APPEND))
        .write(changes, "gone");
    assertThat(Rows.of(load(path("t")).drop("p"))).containsExactlyInAnyOrder(expected.split(";"));
    assertThat(MassMapTable.forPath(SPARK, path("t")).version()).isEqualTo(3);
    assertThat(load(path("t")).schema().apply("v").nullable()).isFalse();
  }
}
