package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.holdenkarau.spark.testing.DataframeGenerator;
import com.holdenkarau.spark.testing.JavaDataFrameSuiteBase;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.scalacheck.Gen;
import org.scalacheck.rng.Seed;

/** Rows from spark-testing-base's generators, compared by its assertions. */
class GeneratedFramesTest extends SparkSuite {
  private final JavaDataFrameSuiteBase frames = new JavaDataFrameSuiteBase();

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2})
  void aJoinEqualsSparksOwn(long seed) throws ReflectiveOperationException {
    StructType schema =
        StructType.fromDDL("k INT, s STRING, n BIGINT, a ARRAY<SMALLINT>, b BOOLEAN");
    Gen<Row> generator = DataframeGenerator.getRowGenerator(schema);
    // Java cannot call a method that is named like one of its keywords.
    Gen.Parameters parameters =
        (Gen.Parameters) Gen.Parameters$.class.getMethod("default").invoke(Gen.Parameters$.MODULE$);
    List<Row> rows =
        LongStream.range(0, 200)
            .mapToObj(i -> generator.pureApply(parameters, Seed.apply(seed * 1000 + i), 100))
            .toList();
    parquet("p", SPARK.createDataFrame(rows, schema));
    Dataset<Row> some = SPARK.createDataFrame(rows.subList(0, 100), schema);
    table("t", some, "key=k", "parts=3", "onDuplicate=keep", "onNullKey=drop");

    String join = "SELECT p.k AS p, t.* FROM p LEFT JOIN %s t ON p.k = t.k";
    Dataset<Row> actual = sql(join.formatted("#t"));
    frames.assertDataFrameNoOrderEquals(sql(join.formatted("reference_t")), actual);
    assertThat(Plan.of(actual).named(Plan.LOOKUP_JOIN)).hasSize(1);
  }
}
