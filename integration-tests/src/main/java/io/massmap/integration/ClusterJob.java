package io.massmap.integration;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.rdd.RDD;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * Exports, scans and joins a table on the default file system while executors die. It leaves what
 * it saw, and Spark's own answers, in {@code results.properties}.
 */
public final class ClusterJob {
  private static final String TABLE = "/lookup/a table %20 [é]";
  private static final int ROWS = 60_000;

  private final SparkSession spark;
  private final Path folder;
  private final Properties results = new Properties();
  private final AtomicInteger executorsLost = new AtomicInteger();

  private ClusterJob(SparkSession spark, Path folder) {
    this.spark = spark;
    this.folder = folder;
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onExecutorRemoved(SparkListenerExecutorRemoved event) {
                executorsLost.incrementAndGet();
              }
            });
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      new ClusterJob(spark, Path.of(args[0])).run();
    }
  }

  private void run() throws IOException, InterruptedException {
    Dataset<Row> rows =
        spark.range(0, ROWS, 1, 2).selectExpr("id * 3 AS k", "md5(string(id)) AS v");
    Dataset<Row> probe = spark.range(0, 2L * ROWS, 1, 4).toDF("k");

    spark
        .sparkContext()
        .setLocalProperty(DyingExecutor.MARKER, folder.resolve("died-exporting").toString());
    rows.write().format("massmap").option("key", "k").option("parts", 6).save(TABLE);
    spark.sparkContext().setLocalProperty(DyingExecutor.MARKER, null);

    Dataset<Row> table = spark.read().format("massmap").load(TABLE);
    record("expected.scan", rows);
    record("scan", table);
    record("expected.join", probe.join(rows, "k"));
    awaitBothExecutors();
    for (String read : List.of("ranged", "mapped")) {
      for (String join : List.of("broadcast", "routed")) {
        spark.conf().set("spark.massmap.read.mode", read);
        spark.conf().set("spark.massmap.lookupJoin.mode", join);
        record("join." + join + "." + read, probe.join(table, "k"));
      }
    }
    results.put("preferredHosts", preferredHosts(probe.join(table, "k")));
    record("join.dying", dyingHalfWay(probe.join(table, "k")));

    results.put("executorsLost", executorsLost.toString());
    try (Writer out = Files.newBufferedWriter(folder.resolve("results.properties"))) {
      results.store(out, null);
    }
  }

  private void record(String name, Dataset<Row> rows) {
    Dataset<Row> digest = rows.selectExpr("count(*)", "sum(hash(k, v))");
    results.put(name, digest.collectAsList().toString());
    results.put(name + ".plan", digest.queryExecution().executedPlan().toString());
  }

  private Dataset<Row> dyingHalfWay(Dataset<Row> joined) {
    String marker = folder.resolve("died-joining").toString();
    UDF1<String, String> passing =
        value -> {
          if (value.startsWith("abc")) {
            DyingExecutor.dieOnce(marker);
          }
          return value;
        };
    return joined.withColumn(
        "v", functions.udf(passing, DataTypes.StringType).apply(joined.col("v")));
  }

  /** Where the RDD that feeds the join would have its first task run. */
  private String preferredHosts(Dataset<Row> joined) {
    RDD<?> rdd = joined.queryExecution().toRdd();
    while (!rdd.getClass().getName().endsWith("PlacedRows")) {
      rdd = rdd.dependencies().head().rdd();
    }
    return rdd.preferredLocations(rdd.partitions()[0]).mkString(",");
  }

  /** The driver counts as one more. */
  private void awaitBothExecutors() throws InterruptedException {
    while (spark.sparkContext().statusTracker().getExecutorInfos().length < 3) {
      Thread.sleep(100);
    }
  }
}
