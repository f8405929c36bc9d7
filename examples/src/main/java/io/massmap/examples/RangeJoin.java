package io.massmap.examples;

import static org.apache.spark.sql.functions.expr;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Exports blocks of IPv4 addresses as a range table, and finds the country of each visit. */
public final class RangeJoin {
  private RangeJoin() {}

  public static void main(String[] args) throws IOException {
    String path = Files.createTempDirectory("ranges").resolve("blocks").toString();
    try (SparkSession spark = SparkSession.builder().appName("range join").getOrCreate()) {
      // These networks are reserved for documentation, and no country has these codes.
      Dataset<Row> blocks =
          spark.sql(
              """
              SELECT * FROM VALUES
                ('192.0.2.0', '192.0.2.127', 'XA'),
                ('192.0.2.128', '192.0.2.255', 'XB'),
                ('198.51.100.0', '198.51.100.255', 'XC')
              AS blocks(first_address, last_address, country)
              """);
      Dataset<Row> visits =
          spark.sql(
              """
              SELECT * FROM VALUES
                (1, '192.0.2.7'), (2, '192.0.2.200'), (3, '198.51.100.255'), (4, '203.0.113.1')
              AS visits(id, address)
              """);

      blocks
          .withColumn("lo", asNumber("first_address"))
          .withColumn("hi", asNumber("last_address"))
          .write()
          .format("massmap")
          .option("range", "lo,hi")
          .save(path);
      Dataset<Row> table = spark.read().format("massmap").load(path);

      Dataset<Row> located =
          visits
              .withColumn("ip", asNumber("address"))
              .join(table, expr("ip BETWEEN lo AND hi"), "left")
              .select("id", "address", "country")
              .orderBy("id");
      located.show();
      located.explain();
      List<String> countries =
          located.collectAsList().stream().map(row -> row.getString(2)).toList();
      if (!countries.equals(Arrays.asList("XA", "XB", "XC", null))) {
        throw new IllegalStateException("A visit has the wrong country: " + countries);
      }
    }
  }

  /** Converts a column of IPv4 addresses to BIGINT, since as text they sort in the wrong order. */
  private static Column asNumber(String column) {
    return expr(
        "aggregate(split(%s, '[.]'), 0L, (n, octet) -> n * 256 + int(octet))".formatted(column));
  }
}
