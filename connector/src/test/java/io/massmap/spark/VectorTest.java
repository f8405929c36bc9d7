package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.DamagedFileException;
import io.massmap.format.MassMapException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.ApplyColumnarRulesAndInsertTransitions;
import org.apache.spark.sql.execution.SparkPlan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VectorTest extends SparkSuite {
  private static final String ARRAY_ROWS = "MassMapArrayRows";
  private static final String VALUE = "array(float(id), float(-id), float(id / 4)) AS v";

  private void save(Dataset<Row> data, String mode, String... options) {
    writer(data, options).format("mmap-vector").mode(mode).save(location("t"));
  }

  private Dataset<Row> table() {
    Dataset<Row> table = SPARK.read().format("mmap-vector").load(location("t"));
    table.createOrReplaceTempView("massmap_t");
    return table;
  }

  private List<Path> bins() throws IOException {
    return files("t").stream().filter(file -> file.toString().endsWith(".bin")).toList();
  }

  @Test
  void partsAreRawElementsInTheOrderOfTheIndex() throws IOException {
    save(
        range(
            1000, "int(id * 7 % 1000) AS i", "smallint(id * 7 % 1000 - 500) AS v", "'x' AS other"),
        "error",
        "index=i",
        "value=v",
        "parts=3");
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (Path part : bins()) {
      all.write(Files.readAllBytes(part));
    }
    ShortBuffer elements =
        ByteBuffer.wrap(all.toByteArray()).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
    assertThat(bins()).hasSize(3);
    assertThat(IntStream.range(0, elements.limit()).map(elements::get))
        .isEqualTo(IntStream.range(-500, 500).boxed().toList());
    assertThat(table().schema().toDDL()).isEqualTo("index BIGINT NOT NULL,value SMALLINT NOT NULL");
  }

  @Test
  void allFourSaveModes() {
    range(30, "id AS index", VALUE.replace("AS v", "AS value"))
        .createOrReplaceTempView("reference_t");
    save(range(0, VALUE), "ignore");
    assertThat(table().count()).isZero();
    save(range(5, "-id AS v"), "overwrite");
    assertThat(refusal(() -> save(range(1, VALUE), "append")))
        .contains("the table's rows are long");
    save(range(10, VALUE), "overwrite", "parts=3");
    save(range(1, VALUE), "ignore");
    assertThat(refusal(() -> save(range(1, VALUE), "error"))).contains("already exists");
    save(range(20, "id", VALUE).where("id >= 10").select("v"), "append");
    save(range(30, "id", VALUE).where("id >= 20"), "append", "index=id");
    table();
    assertAsSpark(0, "SELECT * FROM #t");
    assertThat(refusal(() -> load(path("t")))).contains("format(\"mmap-vector\")");
    assertThat(refusal(() -> writer(range(1, "id"), "key=id").mode("overwrite").save(path("t"))))
        .contains("mmap-vector table");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "id; IF(id = 7, NULL, array(1, 2)); index 7: its value is null",
        "id; array(1, IF(id = 7, NULL, 2)); index 7: its element 1 is null",
        "id; array_repeat(1, IF(id = 7, 3, 2)); index 7: it has 3 elements, and the rows before it have 2",
        "; array_repeat(1, IF(id < 10, 2, 3)); row 10: it has 3 elements",
        "; IF(id = 13, NULL, 1); row 13: its value is null",
        "IF(id = 7, 8, id); 1; index 8: more than one row",
        "IF(id < 7, id, id + 2); 1; index 7: no row has it or the next 1",
        "id + 1; 1; index 0: no row has it",
        "id - 1; 1; index -1: the first index of this write must be 0",
        "IF(id = 19, NULL, id); 1; index NULL"
      })
  void badRowsAreNamedAndNothingIsLeft(String index, String value, String message)
      throws IOException {
    Dataset<Row> rows =
        range(20, Objects.requireNonNullElse(index, "0") + " AS i", value + " AS v");
    String[] options =
        index == null ? new String[] {"value=v"} : new String[] {"index=i", "parts=2"};
    assertThat(refusal(() -> save(rows, "error", options))).contains(message);
    assertThat(files("t")).isEmpty();
  }

  @Test
  void badOptionsAreReportedTogether() {
    assertThat(
            refusal(
                () ->
                    save(
                        range(1, "'a' AS i", "array('b') AS v"),
                        "error",
                        "index=i",
                        "value=v",
                        "prats=1")))
        .contains("did you mean 'parts'", "not an integer", "ARRAY<STRING>");
  }

  @Test
  void filtersReadOnlyTheirRangeAndJoinsGather() {
    save(range(5000, VALUE), "error", "parts=4");
    range(5000, "id AS index", VALUE.replace("AS v", "AS value"))
        .createOrReplaceTempView("reference_t");
    table();
    Map.of(
            "index >= 1200 AND 1300 > index", 100,
            "index < 3 OR index > 4997 OR index BETWEEN 2 AND 4", 7,
            "index IN (-1, 7, 5000, 4999)", 2,
            "index IN (1, 2, 3000) OR index > 4990", 12,
            "index > 9223372036854775806 OR index <= -1", 0,
            "index < 10 OR value[0] = 99", 5000)
        .forEach(
            (filter, rows) ->
                assertThat(
                        assertAsSpark(0, "SELECT * FROM #t WHERE " + filter)
                            .metric("BatchScan", "bytesRead"))
                    .as(filter)
                    .isEqualTo(12L * rows));
    assertAsSpark(1, "SELECT * FROM range(-3, 5010) LEFT JOIN #t ON id = index AND value[2] > 3");
    assertThat(
            assertAsSpark(1, "SELECT id FROM range(-3, 5010) LEFT ANTI JOIN #t ON id = index")
                .metric(Plan.LOOKUP_JOIN, "bytesRead"))
        .isZero();
  }

  /** Saves 5,000 short arrays as {@code #t}. */
  private void saveArrays(String type) {
    String value = "CAST(array(id % 100, -(id % 7), 3) AS array<" + type + ">) AS value";
    save(range(5000, value), "error", "parts=2");
    range(5000, "id AS index", value).createOrReplaceTempView("reference_t");
    table();
  }

  @ParameterizedTest
  @ValueSource(strings = {"tinyint", "smallint", "int", "bigint", "float", "double"})
  void joinedAndScannedArraysBehaveAsSparksOwn(String type) {
    saveArrays(type);
    for (String query :
        List.of(
            "SELECT value, array_max(value), sort_array(value), concat(value, value), hash(value),"
                + " reverse(value), slice(value, 2, 2), array_distinct(value), string(value),"
                + " array(value), value < reverse(value), explode(value) FROM %s",
            "SELECT transform(value, x -> x + 1), to_json(value) FROM %s",
            "SELECT max(value), min(value), max_by(value, index) FROM %s",
            "SELECT value, count(*) FROM %s GROUP BY value")) {
      assertAsSpark(1, query.formatted("range(-3, 5010) LEFT JOIN #t ON id = index"));
      assertThat(assertAsSpark(0, query.formatted("#t")).named(ARRAY_ROWS)).hasSize(1);
    }
  }

  @ParameterizedTest
  @CsvSource({"true, true", "false, true", "true, false"})
  void scannedArraysFitIntoAnyPlan(boolean adaptive, boolean generatesCode) {
    set(ADAPTIVE, adaptive);
    set(CODE_GENERATION, generatesCode);
    saveArrays("float");
    for (String query :
        List.of(
            "SELECT * FROM #t",
            "SELECT * FROM #t WHERE index IN (7, 4000, 9000)",
            "SELECT * FROM #t ORDER BY value, index LIMIT 5",
            "SELECT count(*), min(size(value)) FROM (SELECT value FROM #t LIMIT 7)",
            "SELECT index, lag(value) OVER (PARTITION BY index % 2 ORDER BY index) FROM #t",
            "SELECT * FROM #t WHERE value = (SELECT max(value) FROM #t)",
            "SELECT /*+ BROADCAST(b) */ * FROM #t a JOIN #t b ON a.value = b.value")) {
      assertThat(assertAsSpark(0, query).named(ARRAY_ROWS)).as(query).isNotEmpty();
    }
    Plan selfJoin = assertAsSpark(1, "SELECT * FROM #t a LEFT JOIN #t b ON a.index + 1 = b.index");
    assertThat(selfJoin.named(ARRAY_ROWS)).as("a join takes batches itself").isEmpty();
    Dataset<Row> cached = table().cache();
    try {
      assertAsSpark(0, "SELECT * FROM #t");
    } finally {
      cached.unpersist();
    }
  }

  @Test
  void aPlanOfArraysCanBePreparedTwice() {
    set(ADAPTIVE, false);
    set(CODE_GENERATION, false);
    saveArrays("int");
    SparkPlan once = Plan.of(table()).root();
    SparkPlan twice =
        new ApplyColumnarRulesAndInsertTransitions(SPARK.sessionState().columnarRules(), false)
            .apply(once);
    assertThat(new Plan(twice).named(ARRAY_ROWS)).hasSize(1);
    assertThat(twice.execute().count()).isEqualTo(5000);
  }

  @Test
  void aRawFileNeedsALayoutThatFitsIt() throws IOException {
    Files.write(folder.resolve("t"), new byte[] {9, 0, 1, 0, 2, 0, 3, 0, 4, 9});
    assertThat(refusal(this::table)).contains("option 'elementType'");
    DataFrameReader reader =
        SPARK
            .read()
            .format("mmap-vector")
            .option("elementType", "short")
            .option("dimension", 2)
            .option("offset", 1);
    assertThat(refusal(() -> reader.load(path("t"))))
        .contains("10 bytes - offset 1 = 2 rows x 4 bytes (2 x short) + 1 left over");
    assertThat(Rows.of(reader.option("count", 2).option("byteOrder", "big").load(path("t"))))
        .containsExactly("[0, [1, 2]]", "[1, [3, 4]]");
  }

  @Test
  void aCachedCopyOfARawFileIsCheckedToo() throws IOException {
    String raw = Files.write(folder.resolve("t"), new byte[] {1, 2, 3}).toString();
    goRemote();
    set(READ_MODE, "mapped");
    Dataset<Row> table =
        SPARK.read().format("mmap-vector").option("elementType", "byte").load("remote:" + raw);
    List<String> rows = Rows.of(table);
    try (RandomAccessFile copy = new RandomAccessFile(cached().get(0).toFile(), "rw")) {
      copy.write(9);
    }
    assertThat(messageOf(MassMapException.class, table::collect))
        .contains("cached copy", "checksum");
    assertThat(Rows.of(table)).isEqualTo(rows).hasSize(3);
  }

  @Test
  void aDamagedPartIsNamed() throws IOException {
    save(range(100, VALUE), "error", "parts=1");
    Path part = bins().get(0);
    Files.write(part, new byte[1200]);
    table();
    for (String query :
        List.of("SELECT * FROM #t", "SELECT * FROM range(3) JOIN #t ON id = index")) {
      assertThat(messageOf(DamagedFileException.class, () -> sql(query).collect()))
          .contains(part.toString());
    }
  }
}
