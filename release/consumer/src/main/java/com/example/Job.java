package com.example;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Uses massmap through options and SQL alone, so that it runs on a Spark Connect client too. */
public final class Job {
  private static final String JOIN =
      "SELECT count(*), sum(v) FROM range(300) JOIN %s ON id = k AND v > -1";

  private static final String UNSUPPORTED = "Spark 4.0 to 4.3";

  private Job() {}

  /**
   * The arguments are a new folder, and whether the jar {@code works} on this Spark or is {@code
   * refused}.
   */
  public static void main(String[] args) throws IOException {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      Dataset<Row> rows = spark.range(100).selectExpr("id AS k", "id AS v", "string(id) AS name");
      rows.write().parquet(args[0] + "/parquet");
      expect(spark, JOIN.formatted("parquet.`" + args[0] + "/parquet`"), "[100,4950]");
      if (args[1].equals("works")) {
        exportAndJoin(spark, rows, args[0] + "/table");
        changeByName(spark, rows, args[0] + "/shop");
      } else {
        expectRefusal(
            UNSUPPORTED,
            () -> rows.write().format("massmap").option("key", "k").save(args[0] + "/t"));
        expectRefusal(UNSUPPORTED, () -> spark.read().format("mmap-vector").load(args[0]).count());
      }
    }
  }

  private static void exportAndJoin(SparkSession spark, Dataset<Row> rows, String path) {
    String table = "massmap.`" + path + "`";
    rows.write().format("massmap").option("key", "k").option("parts", 2).save(path);
    spark.sql("INSERT INTO " + table + " VALUES (1, 1001, 'new')").collectAsList();
    spark.sql("DELETE FROM " + table + " WHERE k = 2").collectAsList();
    for (String mode : List.of("broadcast", "routed")) {
      spark.conf().set("spark.massmap.lookupJoin.mode", mode);
      expect(spark, "EXPLAIN " + JOIN.formatted(table), "MassMapLookupJoin inner, mode=" + mode);
      expect(spark, JOIN.formatted(table), "[99,5948]");
    }
    expect(spark, JOIN.formatted(table + " VERSION AS OF 1"), "[100,4950]");
    expect(spark, "CALL massmap.compact('" + path + "')", "[4]");
  }

  private static void changeByName(SparkSession spark, Dataset<Row> rows, String folder) {
    spark.sql("CREATE DATABASE shop LOCATION '" + folder + "'").collectAsList();
    rows.write().format("massmap").option("key", "k").saveAsTable("shop.t");
    for (String statement :
        List.of(
            "MERGE INTO shop.t t USING (SELECT 1L AS k, 1001L AS v, 'new' AS name) s ON t.k = s.k WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *",
            "ALTER TABLE shop.t DROP COLUMN name",
            "UPDATE shop.t SET k = 1000 WHERE v = 2",
            "DELETE FROM shop.t WHERE v = 3")) {
      spark.sql(statement).collectAsList();
    }
    expect(spark, JOIN.formatted("shop.t"), "[98,5945]");
    expectRefusal("DROP TABLE", () -> rows.write().mode("overwrite").saveAsTable("shop.t"));
    spark.sql("REPLACE TABLE shop.t USING massmap AS SELECT k, 0 AS v FROM shop.t").collectAsList();
    expect(spark, JOIN.formatted("shop.t VERSION AS OF 1"), "[100,4950]");
    expect(spark, "SELECT count(*) FROM shop.t.history", "[6]");
  }

  private static void expect(SparkSession spark, String query, String expected) {
    String found =
        spark.sql(query).collectAsList().stream().map(Row::toString).collect(Collectors.joining());
    if (!found.contains(expected)) {
      throw new IllegalStateException(query + " gave " + found + ", and not " + expected);
    }
  }

  private static void expectRefusal(String reason, Runnable use) {
    try {
      use.run();
    } catch (Exception e) {
      // A Spark Connect client throws a checked exception without declaring it.
      if (String.valueOf(e.getMessage()).contains(reason)) {
        return;
      }
      throw e;
    }
    throw new IllegalStateException("Nothing was refused with: " + reason);
  }
}
