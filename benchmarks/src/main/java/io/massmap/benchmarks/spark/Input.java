package io.massmap.benchmarks.spark;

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

  String name() {
    return label + '_' + rows;
  }
}
