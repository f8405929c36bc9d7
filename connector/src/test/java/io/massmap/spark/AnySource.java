package io.massmap.spark;

import java.util.List;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** One small table in any of the three formats: the keys 0 to 2, each with ten times itself. */
final class AnySource {
  static final List<String> ROWS = List.of("[0, 0]", "[1, 10]", "[2, 20]");

  private AnySource() {}

  static DataFrameWriter<Row> writer(String format) {
    Dataset<Row> rows =
        SparkSuite.SPARK.range(0, 3, 1, 1).selectExpr("id AS key", "id * 10 AS value");
    return format.equals("mmap-vector")
        ? rows.drop("key").write().format(format)
        : rows.write().format(format).option("key", "key");
  }

  static String schema(String format) {
    return (format.equals("mmap-vector") ? "index" : "key") + " BIGINT, value BIGINT";
  }

  static DataFrameReader reader(String format) {
    DataFrameReader reader = SparkSuite.SPARK.read().format(format);
    return format.equals("odht") ? reader.schema(schema(format)) : reader;
  }

  static Dataset<Row> write(String format, String path) {
    writer(format).save(path);
    return reader(format).load(path);
  }

  /** Gives the table's rows by a join on its key. */
  static Dataset<Row> join(Dataset<Row> table) {
    return SparkSuite.SPARK.range(0, 5, 1, 1).join(table.toDF("id", "value"), "id");
  }
}
