package io.massmap.spark;

import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;

/** The ways to write rows to the table at a path. All but one match columns by name. */
enum EntryPoint {
  SAVE,
  WRITE_TO,
  SAVE_AS_TABLE,
  INSERT,
  /** By position, and so with the table's own order of columns and fields. */
  INSERT_INTO,
  DYNAMIC_OVERWRITE,
  VIEW,
  NAMED_TABLE,
  STREAM;

  void write(Dataset<Row> rows, String path, Map<String, String> options) throws Exception {
    SparkSession spark = rows.sparkSession();
    String table = "massmap.`" + path + "`";
    switch (this) {
      case SAVE -> rows.write().format("massmap").options(options).mode("append").save(path);
      case WRITE_TO -> rows.writeTo(table).options(options).append();
      case SAVE_AS_TABLE -> rows.write().options(options).mode("append").saveAsTable(table);
      case INSERT -> insert(rows, table, options);
      case INSERT_INTO -> rows.write().options(options).insertInto(table);
      case DYNAMIC_OVERWRITE -> rows.writeTo(table).options(options).overwritePartitions();
      case VIEW -> {
        spark.read().format("massmap").load(path).createOrReplaceTempView("target");
        insert(rows, "target", options);
      }
      case NAMED_TABLE -> {
        spark.sql("CREATE TABLE named_target USING massmap LOCATION '" + path + "'");
        try {
          insert(rows, "named_target", options);
        } finally {
          spark.sql("DROP TABLE named_target");
        }
      }
      case STREAM -> {
        String input = path + "-" + UUID.randomUUID();
        rows.write().parquet(input);
        spark
            .readStream()
            .schema(rows.schema())
            .parquet(input)
            .writeStream()
            .format("massmap")
            .options(options)
            .option("checkpointLocation", input + "-checkpoint")
            .trigger(Trigger.AvailableNow())
            .start(path)
            .awaitTermination();
      }
    }
  }

  /** Whether a write can have options. SQL has none on Spark 3.5. */
  boolean takesOptions() {
    return SparkSuite.IS_SPARK_4 || (this != INSERT && this != VIEW && this != NAMED_TABLE);
  }

  private static void insert(Dataset<Row> rows, String table, Map<String, String> options) {
    rows.createOrReplaceTempView("new_rows");
    String with =
        options.entrySet().stream()
            .map(option -> "'%s' = '%s'".formatted(option.getKey(), option.getValue()))
            .collect(Collectors.joining(", ", "WITH (", ")"));
    rows.sparkSession()
        .sql(
            "INSERT INTO %s %s BY NAME TABLE new_rows"
                .formatted(table, options.isEmpty() ? "" : with));
  }
}
