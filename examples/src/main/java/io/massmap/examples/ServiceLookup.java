package io.massmap.examples;

import io.massmap.format.api.LookupTable;
import io.massmap.format.api.Row;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.SparkSession;

/**
 * A service's use of a table, with no Spark: it answers lookups on many threads, while another
 * moves the table to each new version. Only {@link #export} needs Spark, and stands for a job
 * elsewhere.
 */
public final class ServiceLookup {
  private ServiceLookup() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("service").resolve("prices");
    ScheduledExecutorService refresher = Executors.newSingleThreadScheduledExecutor();
    try (SparkSession spark = SparkSession.builder().appName("export").getOrCreate()) {
      export(spark, folder, "9.99");
      try (LookupTable prices = LookupTable.open(folder)) {
        Future<?> refreshing =
            refresher.scheduleWithFixedDelay(() -> refresh(prices), 0, 100, TimeUnit.MILLISECONDS);
        System.out.println(quote(prices, List.of(7, 42, 5000)));

        export(spark, folder, "8.49");
        while (prices.version() < 2) {
          Thread.sleep(10);
        }
        System.out.println(quote(prices, List.of(7, 42, 5000)));
        refreshing.cancel(false);
      }
    } finally {
      refresher.shutdown();
    }
  }

  /** All the rows of one batch are from one version. */
  private static List<String> quote(LookupTable prices, List<Integer> items) {
    return prices.batchGet(items).stream()
        .map(found -> found.map(ServiceLookup::describe).orElse("no such item"))
        .toList();
  }

  private static String describe(Row row) {
    return "%s costs %s in version %d"
        .formatted(
            row.get("name", String.class), row.get("price", BigDecimal.class), row.version());
  }

  private static void refresh(LookupTable prices) {
    try {
      prices.refresh();
    } catch (IOException | RuntimeException e) {
      System.err.println(
          "Refresh failed, so lookups still use the previous version: " + e.getMessage());
    }
  }

  private static void export(SparkSession spark, Path folder, String price) {
    spark
        .range(1000)
        .selectExpr("id", "concat('item ', id) AS name", price + " AS price")
        .write()
        .format("massmap")
        .option("layout", "packed")
        .option("key", "id")
        .mode("overwrite")
        .save(folder.toString());
  }
}
