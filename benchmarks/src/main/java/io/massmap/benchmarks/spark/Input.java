package io.massmap.benchmarks.spark;

import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Deterministic rows with a column {@link #KEY}.
 *
 * @param rows how many there are, at least roughly
 * @param recipe text that changes whenever the rows do
 */
record Input(
    String label, long rows, String recipe, Function<SparkSession, Dataset<Row>> generate) {
  static final String KEY = "id";
  private static final long ROWS_PER_FILE = 1_250_000;

  /** The columns are SQL over {@code i}, which counts the rows. */
  static Input of(String label, long rows, String... columns) {
    return of(label, rows, List.of("id AS i"), List.of(columns));
  }

  /** The columns are SQL over {@code indexed}, which is SQL over the row's number, {@code id}. */
  static Input of(String label, long rows, List<String> indexed, List<String> columns) {
    int files = Math.toIntExact((rows + ROWS_PER_FILE - 1) / ROWS_PER_FILE);
    return new Input(
        label,
        rows,
        indexed + " " + columns + " in " + files,
        spark ->
            spark
                .range(0, rows, 1, files)
                .selectExpr(indexed.toArray(String[]::new))
                .selectExpr(columns.toArray(String[]::new)));
  }

  String name() {
    return label + '_' + rows;
  }
}
