package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Values of the types that every Spark has. */
class ValueTypesTest extends ValueTypeSuite {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a boolean, b tinyint, c smallint, d int, e bigint, f float, g double, h string, i binary",
        "a decimal(9,2), b decimal(18,0), c decimal(19,19), d decimal(38,0), e date, f timestamp,"
            + " g timestamp_ntz, h interval year to month, i interval day to second",
        "a array<array<string>>, b map<int, map<string, binary>>, c struct<x: struct<y: int>>,"
            + " d array<struct<x: array<decimal(30,3)>, y: map<date, struct<z: double>>>>"
      })
  void typesOfParquet(String columns) {
    Dataset<Row> data = randomRows(StructType.fromDDL(columns), 1100);
    assertSurvives(data, "?.*", "key=id", "parts=1");
    parquet("probe", data);
    assertJoins("probe", "?.*");
  }

  @Test
  void aUserDefinedType() {
    DataType point = new Point.Type();
    StructType columns =
        new StructType().add("a", point).add("b", DataTypes.createArrayType(point));
    Dataset<Row> data = randomRows(columns, 50);
    assertSurvives(data, "?.*", "key=id", "fieldNames=true");
    parquet("probe", data);
    assertJoins("probe", "?.*");
  }

  @Test
  void theTypeOfABareNull() {
    StructType columns = StructType.fromDDL("a void, b array<void>, c struct<x: void, y: int>");
    assertSurvives(randomRows(columns, 50), "?.*", "key=id");
  }

  @Test
  void extremesAreKeptBitForBit() {
    BigDecimal most = new BigDecimal("9".repeat(38));
    List<Row> rows =
        List.of(
            RowFactory.create(0L, -0d, -0f, most, LocalDate.of(1582, 10, 10)),
            RowFactory.create(1L, Double.NaN, Float.NaN, most.negate(), LocalDate.of(1, 1, 1)),
            RowFactory.create(
                2L,
                Double.longBitsToDouble(0xfff8000000000123L),
                Float.intBitsToFloat(0xffc00123),
                BigDecimal.ZERO,
                LocalDate.of(-44, 3, 15)));
    String schema = "id bigint, d double, f float, n decimal(38,0), day date";
    export("t", SPARK.createDataFrame(rows, StructType.fromDDL(schema)), "key=id");
    List<String> expected = rows.stream().map(Rows::text).toList();
    assertThat(Rows.of(sql("SELECT * FROM #t"))).isEqualTo(expected);
    Dataset<Row> joined = sql("SELECT t.* FROM range(3) p JOIN #t t ON p.id = t.id");
    assertThat(Rows.of(joined)).isEqualTo(expected);
    assertThat(Plan.of(joined).named(Plan.LOOKUP_JOIN)).hasSize(1);
  }

  @Test
  void aGivenSchemaCannotHideNulls() {
    export("t", sql("VALUES (1, 5), (2, NULL)").toDF("k", "v"), "key=k");
    Dataset<Row> strict =
        SPARK.read().format("massmap").schema("k INT, v INT NOT NULL").load(path("t"));
    assertThat(Rows.of(strict.where("v IS NULL").select("k"))).containsExactly("[2]");
    assertThat(Rows.of(strict)).containsExactly("[1, 5]", "[2, NULL]");
  }

  /** Spark has no generated code for these functions, and interprets them on views of vectors. */
  @Test
  void conditionsAndAggregatesSeeNestedNulls() {
    table("t", randomRows(StructType.fromDDL("a array<int>, s struct<x: int>"), 200), "key=id");
    String join = " FROM reference_t p JOIN #t t ON p.id + 1 = t.id";
    assertAsSpark(1, "SELECT p.id" + join + " AND exists(t.a, x -> x <=> p.s.x)");
    assertAsSpark(1, "SELECT p.id, first(t.a), max(t.s)" + join + " GROUP BY p.id");
  }

  private static Dataset<Row> randomRows(StructType columns, int count) {
    RandomData random = new RandomData(count);
    List<Row> rows = new ArrayList<>();
    for (long id = 0; id < count; id++) {
      List<Object> values = new ArrayList<>();
      Arrays.stream(columns.fields()).forEach(f -> values.add(random.valueOrNull(f.dataType())));
      values.add(id);
      rows.add(RowFactory.create(values.toArray()));
    }
    return SPARK.createDataFrame(rows, columns.add("id", "bigint"));
  }
}
