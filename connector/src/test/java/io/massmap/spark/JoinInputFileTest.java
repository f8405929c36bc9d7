package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The file of a probe row, asked for above the join, where one task reads several files. */
class JoinInputFileTest extends SparkSuite {
  private static final String FILE =
      "input_file_name() AS f, input_file_block_start(), input_file_block_length()";

  @ParameterizedTest(name = "{0}, generated code {1}, mode {2}")
  @CsvSource({"parquet, true, routed", "parquet, false, broadcast", "json, true, broadcast"})
  void isWhatSparksBroadcastJoinGives(String format, boolean generated, String mode) {
    Dataset<Row> rows = range(30, "id AS k", "id % 7 AS a");
    rows.hint("broadcast").createOrReplaceTempView("reference_t");
    export("t", rows, "key=k", "parts=2");
    SPARK.range(0, 40, 1, 4).write().format(format).save(path("files"));
    Dataset<Row> probe = SPARK.read().format(format).schema("id BIGINT").load(path("files"));
    probe.createOrReplaceTempView("p");
    set("spark.sql.files.minPartitionNum", 1);
    set(CODE_GENERATION, generated);
    set(JOIN_MODE, mode);

    String chained = "SELECT id, %s FROM p JOIN #t x ON id = x.k LEFT JOIN #t y ON x.a = y.k";
    assertAsSpark(2, chained.formatted(FILE));
    for (String query :
        List.of(
            "SELECT id, " + FILE + " FROM p JOIN #t ON id = k WHERE id % 10 < 8",
            "SELECT id FROM p JOIN #t ON id = k WHERE input_file_name() LIKE '%part-00001%'",
            "SELECT input_file_name(), count(*) FROM p LEFT ANTI JOIN #t ON id = k GROUP BY 1")) {
      assertAsSpark(1, query);
    }
    assertThat(sql(chained.formatted(FILE)).select("f").distinct().count()).isEqualTo(3);
  }
}
