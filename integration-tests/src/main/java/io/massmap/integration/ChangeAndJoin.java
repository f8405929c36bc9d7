package io.massmap.integration;

import io.massmap.format.Retention;
import io.massmap.spark.MassMapTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Exports a table, changes and expires it, and leaves the result of a join after each step. */
public final class ChangeAndJoin {
  /** The setting that says where the table is to be. */
  public static final String TABLE = "spark.job.table";

  private final SparkSession spark;
  private final String table;
  private final Path results;

  private ChangeAndJoin(SparkSession spark, Path results) {
    this.spark = spark;
    this.table = spark.conf().get(TABLE);
    this.results = results;
  }

  public static void main(String[] args) throws IOException {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      new ChangeAndJoin(spark, Path.of(args[0])).run();
    }
  }

  private void run() throws IOException {
    writer(0, 3000, "old").option("key", "id").option("parts", 2).partitionBy("day").save(table);
    join("exported", "ranged");

    writer(1500, 2500, "new").mode("append").save(table);
    join("upserted", "mapped");

    spark.sql("DELETE FROM massmap.`" + table + "` WHERE day = 0");
    MassMapTable.forPath(spark, table).compact();
    MassMapTable.forPath(spark, table).expire(new Retention(Duration.ZERO, 1));
    join("expired", "ranged");
  }

  /** Each day has a thousand ids. */
  private DataFrameWriter<Row> writer(long from, long to, String name) {
    return spark
        .range(from, to)
        .selectExpr("id", "int(id div 1000) AS day", "concat('" + name + "', id) AS name")
        .write()
        .format("massmap");
  }

  private void join(String step, String readMode) throws IOException {
    spark.conf().set("spark.massmap.read.mode", readMode);
    Dataset<Row> joined =
        spark
            .range(0, 4000, 7)
            .selectExpr("id", "int(id div 1000) AS day")
            .join(spark.read().format("massmap").load(table), new String[] {"id", "day"})
            .select("id", "name");
    Files.write(
        results.resolve(step + ".csv"),
        joined.collectAsList().stream().map(row -> row.mkString(",")).toList());
    Files.writeString(
        results.resolve(step + ".plan"), joined.queryExecution().executedPlan().toString());
  }
}
