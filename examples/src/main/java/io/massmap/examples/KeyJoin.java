package io.massmap.examples;

import java.io.IOException;
import java.nio.file.Files;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Exports customers as a table with a key, and joins orders with it by lookup. */
public final class KeyJoin {
  private static final int CUSTOMERS = 200_000;
  private static final int ORDERS = 50_000;

  private KeyJoin() {}

  public static void main(String[] args) throws IOException {
    String path = Files.createTempDirectory("keys").resolve("customers").toString();
    try (SparkSession spark = SparkSession.builder().appName("key join").getOrCreate()) {
      Dataset<Row> customers =
          spark.range(CUSTOMERS).selectExpr("id AS customer", "concat('customer ', id) AS name");
      Dataset<Row> orders =
          spark.range(ORDERS).selectExpr("id", "pmod(xxhash64(id), " + CUSTOMERS + ") AS customer");

      customers
          .write()
          .format("massmap")
          .option("key", "customer")
          .option("layout", "packed")
          .save(path);
      Dataset<Row> table = spark.read().format("massmap").load(path);

      Dataset<Row> joined = orders.join(table, "customer");
      joined.show(5);
      joined.explain();
      if (joined.where("name = concat('customer ', customer)").count() != ORDERS) {
        throw new IllegalStateException("An order was not joined with its customer");
      }

      System.out.println("A filter on the key reads only those rows:");
      table.where("customer IN (7, 42)").show();
    }
  }
}
