package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.MassMapException;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.rows.FileColumns;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** massmap files that no manifest lists. */
class ForeignFilesTest extends SparkSuite {
  private static final KeyType LONGS = KeyType.of(KeyField.I64);

  private Path write(String name, KeyType key, String valueType, List<Entry> entries)
      throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    BuildOptions options =
        new BuildOptions(key, valueType).hash(KeyHash.foldhash(name.length())).buckets(7);
    return Files.write(file, Maps.withoutTail(Maps.build(options, entries)));
  }

  /** Loads files as {@code #t}, whose reference is a copy of their scan. */
  private Dataset<Row> use(Dataset<Row> table) {
    table.createOrReplaceTempView("massmap_t");
    parquet("reference_t", table);
    return table;
  }

  @Test
  void aFolderOrAGlobReturnsEveryDuplicateOfEveryFile() throws IOException {
    write("d/a.massmap", LONGS, "alloc::string::String", Maps.numbered(3000));
    write(
        "d/bb.massmap",
        LONGS,
        "alloc::string::String",
        List.of(Entry.of(1, "x"), Entry.of(1, "y"), Entry.of(-1, "z")));
    write("d/empty.massmap", KeyType.of(KeyField.STRING), "u8", List.of());
    write("e/c.massmap", LONGS, "alloc::string::String", List.of(Entry.of(1, "w")));
    Files.writeString(folder.resolve("d/notes.txt"), "not data");

    assertThat(use(load(path("d"))).count()).isEqualTo(3003);
    assertAsSpark(1, "SELECT * FROM range(-5, 4000) LEFT JOIN #t ON id = key");
    assertAsSpark(
        1, "SELECT * FROM range(-5, 9) LEFT SEMI JOIN #t ON id = key AND value > 'value 2'");
    assertThat(Rows.of(load(path("[de]/*.massmap")).where("key = 1")))
        .containsExactly("[1, value 1]", "[1, w]", "[1, x]", "[1, y]");

    write("d/other.massmap", LONGS, "u8", List.of(Entry.of(1, 1)));
    assertThat(refusal(() -> load(path("d")))).contains("other.massmap has the types (i64, u8)");
  }

  @Test
  void aProbeKeyThatTheRustTypeCannotHoldIsAMiss() throws IOException {
    BigInteger top = BigInteger.ONE.shiftLeft(64).subtract(BigInteger.ONE);
    KeyType tuple = KeyType.of(KeyField.U64, KeyField.I128, KeyField.U8, KeyField.BYTE_VEC);
    use(
        load(
            write(
                    "t.massmap",
                    tuple,
                    "f32",
                    List.of(Entry.of(tuple, List.of(top, -5, 255, new byte[] {-1}), 1f)))
                .toString()));
    assertThat(Rows.of(sql("SELECT key FROM #t")))
        .containsExactly("[[" + top + ", -5, 255, 0xff]]");
    sql("SELECT cast(a AS decimal(20, 0)) a, b, smallint(c) c, X'FF' d FROM VALUES (-1), ("
            + top
            + "), (NULL) x(a),"
            + " VALUES ('-5'), ('-05'), (' -5'), ('x') y(b), VALUES (255), (-1), (511) z(c)")
        .createOrReplaceTempView("p");
    String byField =
        "SELECT * FROM p LEFT JOIN #t ON key._1 = a AND key._2 = b AND key._3 = c AND key._4 = d";
    assertThat(assertAsSpark(1, byField).metric(Plan.LOOKUP_JOIN, "hits")).isEqualTo(1);
    assertAsSpark(
        1,
        "SELECT * FROM p LEFT JOIN #t ON key = named_struct('_1', a, '_2', b, '_3', c, '_4', d)");
    assertAsSpark(0, "SELECT * FROM p JOIN #t ON key._1 = a");
  }

  @Test
  void aSchemaTypesWhatTheNameDoesNot() throws IOException {
    Map<String, Object> fields =
        new TreeMap<>(Map.of("n", 300, "tags", List.of("a"), "x", Double.NaN));
    String file = write("t.massmap", LONGS, "app::Thing", List.of(Entry.of(7, fields))).toString();
    assertThat(Rows.of(load(file))).containsExactly("[7, {\"n\":300,\"tags\":[\"a\"],\"x\":null}]");
    DataFrameReader reader = SPARK.read().format("massmap");
    assertThat(
            Rows.of(
                reader
                    .schema(
                        "key int, value struct<tags: array<string>, N: decimal(5, 1), gone: int>")
                    .load(file)))
        .containsExactly("[7, [[a], 300.0, NULL]]");
    Map.of(
            "struct<n: tinyint>",
            "300 is not a value",
            "struct<other: int>",
            "found 'x'",
            "string",
            "expected a string, found a map",
            "struct<x: decimal(9, 2)>",
            "NaN is not a value")
        .forEach(
            (type, cause) ->
                assertThat(refusal(() -> reader.schema("value " + type).load(file).collect()))
                    .contains("t.massmap", "key 7", cause));
  }

  @Test
  void aValueThatDoesNotFitIsNamedByItsKeyAsTyped() throws IOException {
    KeyType tuple = KeyType.of(KeyField.I32, KeyField.I64, KeyField.I64);
    String file =
        write("t.massmap", tuple, "u16", List.of(Entry.of(tuple, List.of(20484, 1, 0), 300)))
            .toString();
    String schema = "key struct<d: date, t: timestamp, n: timestamp_ntz>, value tinyint";
    assertThat(refusal(() -> SPARK.read().format("massmap").schema(schema).load(file).collect()))
        .contains("key [2026-01-31, 1970-01-01T00:00:00.000001Z, 1970-01-01T00:00:00]");
  }

  private String converted(String name, List<String> key, String columns, Map<Object, Object> rows)
      throws IOException {
    KeyType type =
        KeyType.of(Collections.nCopies(key.size(), KeyField.STRING).toArray(KeyField[]::new));
    return write(
            name,
            type,
            new FileColumns(key, StructType.fromDDL(columns).json()).toRustType(),
            rows.entrySet().stream()
                .map(row -> Entry.of(type, row.getKey(), row.getValue()))
                .toList())
        .toString();
  }

  @Test
  void recordedColumnsAreReadAndJoinedAsColumns() throws IOException {
    String columns = "name string, id string, value string";
    converted("d/a.massmap", List.of("id"), columns, Map.of("007", Map.of("name", "Bond")));
    converted(
        "d/bb.massmap", List.of("id"), columns, Map.of("7", Map.of("value", "v", "name", "Q")));
    assertThat(use(load(path("d"))).columns()).containsExactly("name", "id", "value");
    assertThat(Rows.of(sql("SELECT * FROM #t"))).containsExactly("[Bond, 007, NULL]", "[Q, 7, v]");
    assertThat(Rows.of(sql("SELECT name FROM #t WHERE id = '007'"))).containsExactly("[Bond]");
    assertAsSpark(1, "SELECT * FROM range(9) r LEFT JOIN #t t ON string(r.id) = t.id");
    assertThat(Rows.of(SPARK.read().format("massmap").schema("value string").load(path("d"))))
        .containsExactly("[NULL]", "[v]");

    converted("d/other.massmap", List.of("id"), "id string", Map.of("1", Map.of()));
    assertThat(refusal(() -> load(path("d")))).contains("load them separately");
    String broken = converted("broken.massmap", List.of("id"), "id double", Map.of("1", Map.of()));
    assertThat(refusal(() -> load(broken))).contains("convert it again");
  }

  @Test
  void recordedKeysThatAreStoredAsTextKeepTheirTypes() throws IOException {
    use(
        load(
            converted(
                "t.massmap",
                List.of("n", "day", "price"),
                "price decimal(30, 2), day date, n int, at array<timestamp_ntz>",
                Map.of(
                    List.of("-3", "1970-01-03", "2.00"),
                        Map.of("at", List.of("2026-01-31T12:00:01")),
                    List.of("0", "1970-01-06", "5.00"), Map.of()))));
    assertThat(Rows.of(sql("SELECT string(at[0]), price FROM #t WHERE n = -3")))
        .containsExactly("[2026-01-31 12:00:01, 2.00]");
    String join =
        "SELECT * FROM range(9) LEFT JOIN #t ON n = id - 5 AND day = date_from_unix_date(id)"
            + " AND price = cast(id AS decimal(30, 2))";
    assertThat(assertAsSpark(1, join).metric(Plan.LOOKUP_JOIN, "hits")).isEqualTo(2);
  }

  @Test
  void aFloatIsADecimalOnlyIfNoDigitIsLost() throws IOException {
    List<Entry> prices = List.of(Entry.of(1, 19.99), Entry.of(2, 0.1f), Entry.of(3, -0.0));
    String file = write("t.massmap", LONGS, "app::Price", prices).toString();
    DataFrameReader reader = SPARK.read().format("massmap");
    assertThat(Rows.of(reader.schema("value decimal(4, 2)").load(file)))
        .containsExactly("[0.00]", "[0.10]", "[19.99]");
    for (String type : List.of("decimal(3, 2)", "decimal(30, 1)")) {
      assertThat(refusal(() -> reader.schema("value " + type).load(file).collect()))
          .contains("19.99 is not a value");
    }
  }

  @Test
  void theDecimalsOfAPartAloneAreNeverMisscaled() throws IOException {
    export(
        "own", range(1, "12.34 AS k", "array(19.99) AS v"), "key=k", "parts=1", "layout=massmap");
    String copy = Files.copy(parts("own").get(0), folder.resolve("renamed")).toString();
    DataFrameReader reader = SPARK.read().format("massmap");
    for (String schema : List.of("key decimal(10, 2)", "value array<decimal(10, 2)>")) {
      assertThat(refusal(() -> reader.schema(schema).load(copy).collect()))
          .contains("read the table's folder");
    }
    assertThat(Rows.of(reader.schema("key decimal(10, 0), value array<int>").load(copy)))
        .containsExactly("[1234, [1999]]");
  }

  @Test
  void keysThatTheHashDoesNotPlaceAreJoinedBySpark() throws IOException {
    byte[] otherSeed =
        Maps.inOldestLayout(Maps.build(Maps.longKeys().buckets(8), Maps.numbered(50)), 9);
    use(load(Files.write(folder.resolve("t.massmap"), otherSeed).toString()));
    assertThat(assertAsSpark(0, "SELECT * FROM range(99) JOIN #t ON id = key").toString())
        .contains("no lookup join: its keys are not where");
    assertThat(Rows.of(sql("SELECT value FROM #t WHERE key = 3"))).containsExactly("[\"value 3\"]");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFileReplacedInPlaceIsNeverServedStale(boolean remote) throws IOException {
    if (remote) {
      goRemote();
    }
    set(READ_MODE, "mapped");
    Dataset<Row> loadedOnce = null;
    for (int round = 0; round < 3; round++) {
      Path file =
          write("t.massmap", LONGS, "u8", List.of(Entry.of(round, round), Entry.of(5, round)));
      Files.setLastModifiedTime(file, FileTime.fromMillis(1000));
      loadedOnce = round == 0 ? load(location("t.massmap")) : loadedOnce;
      for (Dataset<Row> table : List.of(loadedOnce, load(location("t.massmap")))) {
        assertThat(Rows.of(SPARK.range(9).toDF("key").join(table, "key")))
            .containsExactly("[" + round + ", " + round + "]", "[5, " + round + "]");
      }
    }
  }

  @Test
  void aPlannedQueryRefusesAFileThatHasChanged() throws IOException {
    Dataset<Row> table = load(write("t.massmap", LONGS, "u8", List.of(Entry.of(1, 1))).toString());
    assertThat(Rows.of(table)).hasSize(1);
    write("t.massmap", LONGS, "u16", List.of(Entry.of(1, 2)));
    assertThat(messageOf(MassMapException.class, table::collect)).contains("t.massmap has changed");
    assertThat(refusal(() -> table.where("key = 1").collect())).contains("load it again");
  }

  @Test
  void ourOwnPartOpensAloneButUncommittedPartsAreNoTable() throws IOException {
    export(
        "own",
        range(100, "id AS k", "string(id) AS a", "int(id) AS b"),
        "layout=massmap",
        "key=k",
        "parts=1");
    assertThat(Rows.of(use(load(parts("own").get(0).toString())).where("key = 4")))
        .containsExactly("[4, [4, 4]]");
    assertAsSpark(1, "SELECT * FROM range(200) JOIN #t ON id = key");
    export("own", range(1, "id AS k"), "key=k");
    assertThat(refusal(() -> load(path("own/*.massmap")))).contains("give the table's folder");
    for (Path manifest : files("own/_massmap")) {
      Files.delete(manifest);
    }
    assertThat(refusal(() -> load(path("own")))).contains("no manifest");
  }
}
