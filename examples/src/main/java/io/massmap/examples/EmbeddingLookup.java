package io.massmap.examples;

import static org.apache.spark.sql.functions.desc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Stores an embedding for each item, and scores clicks by joining them with the embeddings of both
 * their items. Each join is a gather by position.
 */
public final class EmbeddingLookup {
  private static final int ITEMS = 100_000;
  private static final int CLICKS = 50_000;

  private EmbeddingLookup() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("embeddings");
    try (SparkSession spark = SparkSession.builder().appName("embedding lookup").getOrCreate()) {
      Dataset<Row> items =
          spark
              .range(ITEMS)
              .selectExpr(
                  "id AS item",
                  "transform(sequence(1, 16), i -> float(hash(id, i) / 2e9)) AS embedding");
      Dataset<Row> clicks =
          spark
              .range(CLICKS)
              .selectExpr(
                  "pmod(hash(id), " + ITEMS + ") AS seen",
                  "pmod(hash(-id, 1), " + ITEMS + ") AS clicked");

      items
          .write()
          .format("mmap-vector")
          .option("index", "item")
          .option("value", "embedding")
          .save(folder.toString());
      Dataset<Row> stored = spark.read().format("mmap-vector").load(folder.toString());

      Dataset<Row> best = mostAlike(clicks, stored);
      best.show();
      best.explain();
      if (!best.collectAsList().equals(mostAlike(clicks, items).collectAsList())) {
        throw new IllegalStateException("The lookups and Spark's own joins disagree");
      }
      System.out.println("Spark's own joins give the same rows.");
    }
  }

  /**
   * Returns the five clicks whose two items have the greatest dot product.
   *
   * @param embeddings two columns: an index and a vector
   */
  private static Dataset<Row> mostAlike(Dataset<Row> clicks, Dataset<Row> embeddings) {
    return clicks
        .join(embeddings.toDF("seen", "a"), "seen")
        .join(embeddings.toDF("clicked", "b"), "clicked")
        .selectExpr(
            "seen",
            "clicked",
            "aggregate(zip_with(a, b, (x, y) -> x * y), 0d, (sum, z) -> sum + z) AS score")
        .orderBy(desc("score"), desc("seen"), desc("clicked"))
        .limit(5);
  }
}
