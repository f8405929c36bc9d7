package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The checks that values of any type must pass. */
abstract class ValueTypeSuite extends SparkSuite {
  /**
   * Passes rows through an export, a scan and both sides of a join.
   *
   * @param data has a bigint column {@code id}
   * @param shown what to compare, with {@code ?} for the name of a side
   */
  void assertSurvives(Dataset<Row> data, String shown, String... options) {
    data.createOrReplaceTempView("reference_t");
    assertThat(export("t", data, options).schema()).isEqualTo(data.schema());
    assertAsSpark(0, "SELECT " + shown.replace("?", "t") + " FROM #t t");
    for (boolean generate : List.of(true, false)) {
      set(CODE_GENERATION, generate);
      assertJoins(generate ? "#t" : "reference_t", shown);
      assertJoins(generate ? "reference_t" : "#t", shown);
    }
    set(CODE_GENERATION, true);
  }

  void assertJoins(String probe, String shown) {
    assertAsSpark(
        1,
        "SELECT %s, %s FROM %s p LEFT JOIN #t t ON p.id + 1 = t.id"
            .formatted(shown.replace("?", "p"), shown.replace("?", "t"), probe));
  }
}
