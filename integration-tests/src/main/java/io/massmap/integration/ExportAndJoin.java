package io.massmap.integration;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Exports {@code customers.csv}, joins {@code events.csv}, and leaves the results beside them. */
public final class ExportAndJoin {
  private ExportAndJoin() {}

  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    String table = folder.resolve("table").toString();
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      spark
          .read()
          .schema("id BIGINT, name STRING")
          .csv(folder.resolve("customers.csv").toString())
          .write()
          .format("massmap")
          .option("key", "id")
          .option("parts", 3)
          .save(table);
      Dataset<Row> customers = spark.read().format("massmap").load(table);
      Dataset<Row> events =
          spark.read().schema("id BIGINT, event INT").csv(folder.resolve("events.csv").toString());
      Dataset<Row> joined = events.join(customers, "id");

      save(customers, folder.resolve("scanned.csv"));
      save(joined, folder.resolve("joined.csv"));
      Files.writeString(
          folder.resolve("plan.txt"), joined.queryExecution().executedPlan().toString());
    }
  }

  private static void save(Dataset<Row> rows, Path file) throws IOException {
    Files.write(file, rows.collectAsList().stream().map(row -> row.mkString(",")).toList());
  }
}
