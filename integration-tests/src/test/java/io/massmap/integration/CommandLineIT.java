package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Released;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** The command line's own jar, as a process, on a local disk and on HDFS. */
class CommandLineIT extends CommandLineSuite {
  private static final String DISK_SOURCE =
      """
      package other;

      public class Disk extends org.apache.hadoop.fs.RawLocalFileSystem {
        @Override
        public java.net.URI getUri() {
          return java.net.URI.create("disk:///");
        }
      }
      """;

  @Test
  void aFileLargerThanTheHeapIsConvertedAndReadWithNoHadoop() throws Exception {
    String filler = "x".repeat(250);
    Files.write(
        folder.resolve("big.csv"),
        (Iterable<String>)
            Stream.concat(
                    Stream.of("id,text"),
                    IntStream.range(0, 300_000).mapToObj(id -> id + "," + filler))
                ::iterator);
    assertThat(run(0, "convert", "-i", "big.csv", "-o", "big.massmap", "--key", "id"))
        .contains("\"entry_count\": 300000");
    assertThat(run(1, "get", "big.massmap", "299999", "none")).contains(filler);
    assertThat(folder.resolve("classes.log"))
        .content()
        .contains("io.massmap")
        .doesNotContain("hadoop", "parquet", "commons.compress");
    assertThat(run(0, "--version")).matches("massmap \\d+\\.\\d+\\.\\d+.*\\R");
  }

  @Test
  void aFileSystemAndItsSettingsComeFromTheEnvironment() throws Exception {
    Path source = Files.writeString(folder.resolve("Disk.java"), DISK_SOURCE);
    Path classes = folder.resolve("classes");
    Path spark = folder.resolve("spark");
    Path jars = Files.createDirectories(spark.resolve("jars"));
    tool("javac", "-proc:none", "-cp", System.getProperty("massmap.cli"), "-d", classes, source);
    tool("jar", "cf", jars.resolve("disk.jar"), "-C", classes, ".");
    Files.writeString(
        Files.createDirectories(spark.resolve("conf")).resolve("spark-defaults.conf"),
        "spark.hadoop.fs.disk.impl   other.Disk \n");
    String base = "disk://" + folder + "/";
    Files.writeString(folder.resolve("in.csv"), "id,name\n7,Bond\n");

    environment.put("HADOOP_HOME", folder.toString());
    run(3, "dump", "s3://bucket/table");
    assertThat(folder.resolve("err"))
        .content()
        .contains("add org.apache.hadoop:hadoop-aws:3.", "HADOOP_HOME=" + folder + ": no jar");

    environment.put("SPARK_HOME", spark.toString());
    run(0, "convert", "-i", base + "in.csv", "-o", base + "out", "--key", "id");

    environment.clear();
    environment.put("HADOOP_CLASSPATH", classes.toString());
    assertThat(run(1, "get", base + "out", 7, 8, "--conf", "fs.disk.impl=other.Disk"))
        .isEqualTo("{\"key\":\"7\",\"value\":{\"name\":\"Bond\"}}\n");
  }

  private static void tool(String name, Object... arguments) {
    String[] words = Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words))
        .isZero();
  }

  @Test
  void sparkReadsTheColumnsOfWhatWasConverted() throws Exception {
    try (SparkSession spark =
        SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate()) {
      Dataset<Row> rows =
          spark
              .range(0, 3, 1, 1)
              .selectExpr(
                  "string(id % 2) || ':' AS part",
                  "id",
                  "date_from_unix_date(id - 20000) AS day",
                  "cast(id / 8 AS decimal(30, 3)) AS price",
                  "timestamp_micros(id) AS at",
                  "array(float(id / 3), float('NaN'), null) AS floats",
                  "named_struct('b', X'00ff', 'm', map('k', tinyint(id))) AS nested");
      Path parquet = folder.resolve("parquet");
      rows.write().partitionBy("part").parquet(parquet.toString());
      Hdfs.fileSystem()
          .copyFromLocalFile(
              new org.apache.hadoop.fs.Path(parquet.toUri()),
              new org.apache.hadoop.fs.Path("/cli-parquet"));
      run(
          0,
          "convert",
          "-i",
          Hdfs.uri() + "/cli-parquet",
          "-o",
          "p.massmap",
          "--key",
          "id,day",
          "--columns");
      Dataset<Row> table = spark.read().format("massmap").load(folder + "/p.massmap");
      Dataset<Row> expected = spark.read().parquet(parquet.toString());
      Dataset<Row> joined = expected.select("id", "day").join(table, new String[] {"id", "day"});
      assertThat(joined.queryExecution().executedPlan().toString()).contains("MassMapLookupJoin");
      assertThat(joined.schema().catalogString()).isEqualTo(expected.schema().catalogString());
      assertThat(joined.toJSON().collectAsList())
          .containsExactlyInAnyOrderElementsOf(expected.toJSON().collectAsList());

      Files.writeString(folder.resolve("in.csv"), "Full Name,ID\nBond,007\n,7\n");
      run(0, "convert", "-i", "in.csv", "-o", "c.massmap", "--key", "id", "--columns");
      assertThat(
              spark.read().format("massmap").load(folder + "/c.massmap").toJSON().collectAsList())
          .containsExactlyInAnyOrder("{\"full name\":\"Bond\",\"id\":\"007\"}", "{\"id\":\"7\"}");
    }
  }

  @Test
  void filesAndTablesOnHdfs() throws Exception {
    String base = Hdfs.uri() + "/cli/";
    Hdfs.fileSystem()
        .copyFromLocalFile(
            new org.apache.hadoop.fs.Path(Released.path("0.1.0", "changed").toUri()),
            new org.apache.hadoop.fs.Path(base + "table"));
    assertThat(run(0, "compact", base + "table")).isEqualTo("{\"version\":4}\n");
    assertThat(run(0, "expire", base + "table", "--older-than", "0"))
        .startsWith("{\"versions\":[2,3]");
    assertThat(run(0, "get", base + "table", 1)).isEqualTo("{\"k\":1,\"v\":\"new\"}\n");
    run(
        0,
        "convert",
        "-i",
        Files.writeString(folder.resolve("in.json"), "{\"é\": 1}"),
        "-o",
        base + "file");
    assertThat(run(0, "dump", base + "file")).isEqualTo("{\"key\":\"é\",\"value\":1}\n");
    assertThat(Files.readAllLines(folder.resolve("err")))
        .as("Nothing but what JDK 24 and later say of Hadoop's use of Unsafe")
        .allMatch(line -> line.matches("WARNING: .*Unsafe.*"));
  }
}
