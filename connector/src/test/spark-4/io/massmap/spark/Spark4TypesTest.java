package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The types that Spark 3.5 lacks. */
class Spark4TypesTest extends ValueTypeSuite {
  private static final String WKB =
      "unhex('0101000000000000000000F03F000000000000' || (10 + id) || '40')";

  static Stream<Arguments> values() {
    String time = "'2020-01-02 03:04:05.12345678' || id % 10";
    return Stream.of(
        Arguments.of("parse_json('{\"a\": [' || id || ', null]}')", "to_json(%s)"),
        Arguments.of("make_time(1, 2, id + 0.000007)", "%s"),
        Arguments.of("CAST(" + time + " AS timestamp_ntz(9))", "string(%s)"),
        Arguments.of("CAST(" + time + " AS timestamp_ltz(9))", "string(%s)"),
        Arguments.of("st_geomfromwkb(" + WKB + ")", "st_asbinary(%s)"),
        Arguments.of("st_geogfromwkb(" + WKB + ")", "st_asbinary(%s)"),
        Arguments.of("collate('aB' || id, 'UTF8_LCASE')", "%s"));
  }

  @ParameterizedTest
  @MethodSource("values")
  void valuesSurviveBareAndNested(String value, String show) {
    set("spark.sql.timeType.enabled", true);
    set("spark.sql.timestampNanosTypes.enabled", true);
    set("spark.sql.geospatial.enabled", true);
    Dataset<Row> data =
        range(30, "id", "IF(id % 4 = 0, NULL, " + value + ") AS v")
            .selectExpr("id", "v", "array(v, v) AS a", "named_struct('x', v) AS s");
    String shown =
        Stream.of("?.v", "?.a[1]", "?.s.x").map(show::formatted).collect(Collectors.joining(", "));
    assertSurvives(data, "?.id, " + shown, "key=id");
    assertThat(refusal(() -> writer(data, "key=v").save(path("refused"))))
        .contains("column 'v' has type " + data.schema().apply("v").dataType().sql());
  }

  @Test
  void collatedComparisonsAreLeftToSpark() {
    table("t", sql("VALUES ('a', 1), ('A', 2), ('a ', 3), ('b', 4)").toDF("k", "v"), "key=k");
    parquet("p", sql("SELECT collate(col1, 'UTF8_LCASE') AS p FROM VALUES ('a'), ('B')"));
    assertAsSpark(0, "SELECT * FROM p JOIN #t ON p = k COLLATE UTF8_LCASE");
    assertAsSpark(0, "SELECT * FROM p JOIN #t ON p COLLATE UTF8_BINARY_RTRIM = k");
    assertAsSpark(1, "SELECT * FROM p JOIN #t ON p COLLATE UTF8_BINARY = k");
    assertAsSpark(0, "SELECT * FROM #t WHERE k = 'a' COLLATE UTF8_LCASE");
    assertAsSpark(0, "SELECT * FROM #t WHERE k COLLATE UTF8_LCASE IN ('a', 'B')");
  }
}
