package io.massmap.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;

/**
 * Prices a stream of orders from a table that is updated meanwhile, and upserts the priced orders
 * into another table.
 */
public final class StreamEnrichment {
  private StreamEnrichment() {}

  public static void main(String[] args) throws IOException, TimeoutException {
    Path folder = Files.createTempDirectory("stream");
    Path inbox = Files.createDirectory(folder.resolve("inbox"));
    String prices = folder.resolve("prices").toString();
    String priced = folder.resolve("priced").toString();
    try (SparkSession spark = SparkSession.builder().appName("stream enrichment").getOrCreate()) {
      spark
          .range(1000)
          .selectExpr("id AS item", "100 AS cents")
          .write()
          .format("massmap")
          .option("key", "item")
          .save(prices);

      Dataset<Row> orders =
          spark.readStream().schema("id BIGINT, item BIGINT").csv(inbox.toString());
      StreamingQuery query =
          orders
              .join(spark.read().format("massmap").load(prices), "item", "left")
              .writeStream()
              .format("massmap")
              .option("key", "id")
              .option("checkpointLocation", folder.resolve("checkpoint").toString())
              .start(priced);

      deliver(query, inbox, "1,7", "2,8");
      spark.sql("INSERT INTO massmap.`" + prices + "` VALUES (7, 80)");
      spark.sql("DELETE FROM massmap.`" + prices + "` WHERE item = 8");
      deliver(query, inbox, "3,7", "4,8");
      query.stop();

      System.out.println("Between orders 2 and 3, item 7 became cheaper and item 8 was withdrawn:");
      Dataset<Row> result =
          spark.sql("SELECT id, item, cents FROM massmap.`" + priced + "` ORDER BY id");
      result.show();
      spark.sql("SELECT version, operation, runs FROM massmap.`" + prices + "`.history").show();
      if (!result.collectAsList().stream()
          .map(row -> row.get(2))
          .toList()
          .equals(Arrays.asList(100, 100, 80, null))) {
        throw new IllegalStateException("An order was priced from the wrong version");
      }
    }
  }

  /** Spark must never see half a file, so it is written elsewhere first. */
  private static void deliver(StreamingQuery query, Path inbox, String... orders)
      throws IOException {
    Path draft = Files.write(inbox.resolveSibling("draft"), List.of(orders));
    Files.move(draft, inbox.resolve(UUID.randomUUID() + ".csv"));
    query.processAllAvailable();
  }
}
