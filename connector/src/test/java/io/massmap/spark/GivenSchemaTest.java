package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.api.MassMapWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The names in {@code .schema(...)} follow {@code spark.sql.caseSensitive}. */
class GivenSchemaTest extends SparkSuite {
  private static final String CASE_SENSITIVE = "spark.sql.caseSensitive";

  private Dataset<Row> read(String schema) {
    return SPARK.read().format("massmap").schema(schema).load(path("t"));
  }

  @Test
  void aTableWithNestedFieldsAndPartitions() {
    Dataset<Row> rows =
        range(
            20,
            "id AS k",
            "id % 2 AS day",
            "named_struct('a', id, 'b', array(map('x', named_struct('c', -id)))) AS s");
    table("t", rows, "key=k", "partitionBy=day");
    String nested = "S STRUCT<A: BIGINT, B: ARRAY<MAP<STRING, STRUCT<C: BIGINT>>>>";
    String schema = nested + ", K BIGINT, DAY BIGINT";
    read(schema).createOrReplaceTempView("massmap_t");

    assertThat(sql("SELECT s.* FROM #t").columns()).containsExactly("A", "B");
    assertAsSpark(0, "SELECT s, s.b[0].x.c FROM #t WHERE s.a > 3");
    assertThat(assertAsSpark(0, "SELECT s.a FROM #t WHERE day = 1 AND k IN (3, 4)").toString())
        .contains("partitions: 1", "keys looked up: 2");
    String join = "SELECT id, s.b FROM range(30) JOIN #t ON id = k AND id % 2 = day";
    assertAsSpark(1, join);
    set(JOIN_MODE, "routed");
    assertAsSpark(1, join);

    set(CASE_SENSITIVE, true);
    assertThat(refusal(() -> read("K BIGINT").collect())).contains("did you mean 'k'");
    assertThat(refusal(() -> read("s" + nested.substring(1)).collect())).contains("STRUCT<a:");
  }

  @Test
  void columnsThatDifferOnlyInCaseNeedTheirOwnSpelling() {
    set(CASE_SENSITIVE, true);
    writer(range(1, "1 AS k", "2 AS ab", "3 AS AB"), "key=k").save(path("t"));
    set(CASE_SENSITIVE, false);
    assertThat(Rows.of(read("K INT, AB INT"))).containsExactly("[1, 3]");
    assertThat(refusal(() -> read("Ab INT").collect())).contains("differs only in case");
  }

  @ParameterizedTest
  @ValueSource(strings = {"odht", "mmap-vector"})
  void theOtherSources(String format) {
    AnySource.writer(format).save(path("t"));
    String schema = AnySource.schema(format).toUpperCase(Locale.ROOT);
    Dataset<Row> table = SPARK.read().format(format).schema(schema).load(path("t"));
    assertIsLookedUp(table);
    assertThat(Rows.of(table.where(table.columns()[0] + " > 1"))).containsExactly("[2, 20]");
  }

  @Test
  void aFileFromElsewhere() throws IOException {
    try (MassMapWriter writer = new MassMapWriter("i64", "app::Price");
        OutputStream out = Files.newOutputStream(folder.resolve("t"))) {
      for (long key = 0; key < 3; key++) {
        writer.add(key, Map.of("cents", 10 * key));
      }
      writer.writeTo(out);
    }
    String schema = "KEY BIGINT, Value STRUCT<CENTS: BIGINT>";
    assertIsLookedUp(read(schema).select("key", "value.cents"));
    set(CASE_SENSITIVE, true);
    assertThat(refusal(() -> read(schema).collect())).contains("did you mean 'key'");
  }

  private static void assertIsLookedUp(Dataset<Row> table) {
    Dataset<Row> joined = AnySource.join(table);
    assertThat(Rows.of(joined)).isEqualTo(AnySource.ROWS);
    Plan.of(joined).lookup();
  }
}
