package io.massmap.demo;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.row_number;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.to_json;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;

/** Exports a table, joins against it, and holds the result against Spark's join over Parquet. */
final class JoinComparison {
  /** Room for the widest decimal, which Spark would cut at 20 characters. */
  private static final int MAX_CELL_WIDTH = 40;

  private static final Pattern JOIN_OPERATOR = Pattern.compile("\\b[A-Z]\\w+Join\\b");

  private final SparkSession spark;
  private final Path scratch;
  private final PrintStream out;

  JoinComparison(SparkSession spark, Path scratch, PrintStream out) {
    this.spark = spark;
    this.scratch = scratch;
    this.out = out;
  }

  /** Returns whether the two joins agree. The map of options must ignore case, as Spark does. */
  boolean run(Sides sides, String location, Map<String, String> options) {
    Side table = asParquet(sides.table(), "table");
    double exportSeconds =
        seconds(
            () ->
                table
                    .rows()
                    .write()
                    .format("massmap")
                    .option("layout", "packed")
                    .options(options)
                    .option("key", String.join(",", table.key()))
                    .save(location));
    Dataset<Row> exported = spark.read().format("massmap").load(location);
    out.printf(
        "Exported %,d rows of %s in %.1f s%n", exported.count(), table.name(), exportSeconds);

    Side probe = asParquet(sides.probe(), "probe");
    out.printf("Joining %,d rows of %s against them%n%n", probe.rows().count(), probe.name());
    Side massmap = table.withRows(exported);
    Dataset<Row> lookupJoin = join(probe, massmap);
    Dataset<Row> sparkJoin = join(probe, withoutSupersededRows(table, exported, options));
    lookupJoin
        .select(Stream.of(probe, massmap).flatMap(Side::leadingColumns).toArray(Column[]::new))
        .show(5, MAX_CELL_WIDTH);
    lookupJoin.explain();

    Digest found = Digest.of(lookupJoin);
    Digest expected = Digest.of(sparkJoin);
    if (!found.equals(expected)) {
      out.printf("The joins DISAGREE: massmap gave %s, and Parquet %s.%n", found, expected);
      return false;
    }
    out.printf("The two joins agree on all %,d rows.%n", found.rows());
    if (found.rows() == 0) {
      out.println("No key matched. Check --probe-key, and --key-type if 007 should match 7.");
    }
    out.println(
        operator(lookupJoin).equals("MassMapLookupJoin")
            ? "The lookup operator ran."
            : "The lookup operator did NOT run: Spark planned this join itself.");
    out.printf("%nTime to produce every column of every row, after a warm-up run:%n");
    double lookupSeconds = time("massmap", lookupJoin);
    double sparkSeconds = time("Parquet", sparkJoin);
    out.printf("Spark's own join took %.1f times as long.%n", sparkSeconds / lookupSeconds);
    return true;
  }

  private static Dataset<Row> join(Side probe, Side table) {
    Column keysMatch =
        IntStream.range(0, table.key().size())
            .mapToObj(i -> probe.keyColumn(i).equalTo(table.keyColumn(i)))
            .reduce(Column::and)
            .orElseThrow();
    return probe.rows().join(table.rows(), keysMatch);
  }

  /** Keeps the cost of generating or parsing the input out of the times. */
  private Side asParquet(Side side, String folder) {
    String path = scratch.resolve(folder).toString();
    side.rows().write().parquet(path);
    return side.withRows(spark.read().parquet(path));
  }

  /**
   * What {@code onDuplicate=latest} keeps, worked out by Spark. Of rows that tie any is right, so
   * the exported one is preferred.
   */
  private Side withoutSupersededRows(
      Side table, Dataset<Row> exported, Map<String, String> options) {
    String orderBy = options.get("orderBy");
    if (orderBy == null || !"latest".equalsIgnoreCase(options.get("onDuplicate"))) {
      return table;
    }
    Column[] key = table.key().stream().map(k -> col(Side.quote(k))).toArray(Column[]::new);
    WindowSpec latestFirst =
        Window.partitionBy(key).orderBy(col(Side.quote(orderBy)).desc(), col("__exported").desc());
    Column json = to_json(struct(col("*"))).as("__json");
    Dataset<Row> latest =
        table
            .rows()
            .select(col("*"), json)
            .join(exported.select(json, lit(true).as("__exported")), "__json", "left")
            .withColumn("__rank", row_number().over(latestFirst))
            .where("__rank = 1")
            .drop("__json", "__exported", "__rank");
    return asParquet(table.withRows(latest), "latest");
  }

  private double time(String source, Dataset<Row> join) {
    Runnable consume = () -> join.write().format("noop").mode("append").save();
    consume.run();
    double seconds = seconds(consume);
    out.printf("  %-8s %-22s %6.2f s%n", source, operator(join), seconds);
    return seconds;
  }

  private static String operator(Dataset<Row> join) {
    Matcher name = JOIN_OPERATOR.matcher(join.queryExecution().executedPlan().toString());
    return name.find() ? name.group() : "no join";
  }

  private static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }
}
