package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Fixtures;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files that the real programs wrote, through the bundle jar, from a local disk and HDFS. */
class FixturesIT {
  private static final Map<String, String> VALUE_TYPES =
      Map.of(
          "gen::Product", "struct<name: string, price: double, stock: int, tags: array<string>>");

  private static SparkSession spark;
  private static List<String> roots;

  @BeforeAll
  static void start(@TempDir Path cache) throws IOException {
    Path local = Fixtures.path("").toAbsolutePath().normalize();
    Hdfs.fileSystem().copyFromLocalFile(hadoop(local.toString()), hadoop("/fixtures"));
    roots = List.of(local + "/", Hdfs.uri() + "/fixtures/");
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.sql.adaptive.enabled", false)
            .config("spark.sql.artifact.isolation.enabled", false)
            .config("spark.massmap.cache.dir", cache.toString())
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    if (spark != null) {
      spark.stop();
    }
  }

  @Test
  void massmapFiles() throws IOException {
    for (String[] file : Fixtures.rows("massmap/index.tsv")) {
      String name = "massmap/" + file[0];
      for (String root : roots) {
        Dataset<Row> table = spark.read().format("massmap").load(root + name + ".massmap");
        if (VALUE_TYPES.containsKey(file[3])) {
          table =
              spark
                  .read()
                  .format("massmap")
                  .schema("key decimal(20, 0), value " + VALUE_TYPES.get(file[3]))
                  .load(root + name + ".massmap");
        }
        boolean isJson =
            !file[1].equals("0.1.5") || file[3].endsWith("Value") || file[3].endsWith("Shape");
        List<String> expected =
            expected(name + ".jsonl", "key").stream()
                .map(row -> row.replace("{h=4, w=3}", "[3, 4]"))
                .toList();
        check(table, expected, isJson, !file[4].equals("in-house"));
      }
    }
  }

  @Test
  void vectorFiles(@TempDir Path folder) throws IOException {
    for (String[] file : Fixtures.rows("vector/index.tsv")) {
      DataFrameReader reader = spark.read().format("mmap-vector");
      if (!file[0].endsWith(".npy")) {
        reader
            .option("elementType", file[1])
            .option("byteOrder", file[3])
            .option("offset", file[4])
            .option("count", file[5]);
        reader.options(file[2].equals("-") ? Map.of() : Map.of("dimension", file[2]));
      }
      for (String root : roots) {
        check(
            reader.load(root + "vector/" + file[0]),
            expected("vector/" + file[0] + ".jsonl", "index"),
            false,
            true);
      }
      if (file[3].equals("little") && file[4].equals("0") && !file[5].equals("0")) {
        Path table = folder.resolve(file[0]);
        reader
            .load(roots.get(0) + "vector/" + file[0])
            .write()
            .format("mmap-vector")
            .option("index", "index")
            .option("parts", 1)
            .save(table.toString());
        try (Stream<Path> parts = Files.list(table)) {
          assertThat(parts.filter(Files::isRegularFile).findAny().orElseThrow())
              .hasSameBinaryContentAs(Fixtures.path("vector/" + file[0]));
        }
      }
    }
  }

  @Test
  void odhtFiles() throws IOException {
    for (String[] file : Fixtures.rows("odht/index.tsv")) {
      List<Row> rows = new ArrayList<>();
      for (String line : Files.readAllLines(Fixtures.path("odht/" + file[0] + ".tsv"))) {
        rows.add(
            RowFactory.create(
                Arrays.stream(line.split("\t")).map(HexFormat.of()::parseHex).toArray()));
      }
      for (String root : roots) {
        check(
            spark.read().format("odht").load(root + "odht/" + file[0] + ".odht"),
            rows.stream().map(FixturesIT::text).toList(),
            false,
            true);
      }
      String copy = Hdfs.uri() + "/written/copy.odht";
      spark
          .createDataFrame(
              rows, StructType.fromDDL(rows.isEmpty() ? "k bigint, v int" : "k binary, v binary"))
          .write()
          .format("odht")
          .options(Map.of("key", "k", "hash", file[1], "loadFactor", file[4]))
          .mode("overwrite")
          .save(copy);
      try (InputStream in = Hdfs.fileSystem().open(hadoop(copy))) {
        assertThat(Fixtures.path("odht/" + file[0] + ".odht")).hasBinaryContent(in.readAllBytes());
      }
    }
  }

  @Test
  void aFileReplacedOnHdfsWithTheSameSizeAndTimeIsFetchedAgain() throws IOException {
    String file = Hdfs.uri() + "/replaced.bin";
    spark.conf().set("spark.massmap.read.mode", "mapped");
    try {
      for (byte value = 0; value < 3; value++) {
        try (OutputStream out = Hdfs.fileSystem().create(hadoop(file))) {
          out.write(value);
        }
        Hdfs.fileSystem().setTimes(hadoop(file), 1000, 1000);
        assertThat(
                spark
                    .read()
                    .format("mmap-vector")
                    .option("elementType", "byte")
                    .load(file)
                    .first()
                    .getByte(1))
            .isEqualTo(value);
      }
    } finally {
      spark.conf().unset("spark.massmap.read.mode");
    }
  }

  /** Checks the scan, and a join with each of the table's keys and a null. */
  private static void check(
      Dataset<Row> table, List<String> expected, boolean isJson, boolean isLookup)
      throws IOException {
    List<Row> scanned = table.collectAsList();
    assertThat(texts(scanned, isJson)).containsExactlyInAnyOrderElementsOf(expected);

    Map<String, Row> keys = new HashMap<>(Map.of("", RowFactory.create((Object) null)));
    scanned.forEach(row -> keys.put("=" + text(row.get(0)), RowFactory.create(row.get(0))));
    StructField key = table.schema().fields()[0];
    Dataset<Row> probe =
        spark.createDataFrame(
            List.copyOf(keys.values()), new StructType().add(key.name(), key.dataType()));
    Dataset<Row> joined = probe.join(table, key.name());
    assertThat(texts(joined.collectAsList(), isJson)).containsExactlyInAnyOrderElementsOf(expected);
    if (!expected.isEmpty()) {
      assertThat(joined.queryExecution().executedPlan().toString())
          .contains(isLookup ? "MassMapLookupJoin" : "its hash 'in-house'");
    }
  }

  private static List<String> expected(String file, String key) throws IOException {
    List<String> rows = new ArrayList<>();
    for (String line : Files.readAllLines(Fixtures.path(file))) {
      Map<?, ?> json = (Map<?, ?>) Fixtures.parse(line);
      Object value = json.get("value");
      boolean isProduct = value instanceof Map<?, ?> map && map.containsKey("price");
      rows.add(
          text(
              Arrays.asList(
                  json.get(key),
                  isProduct ? new ArrayList<>(((Map<?, ?>) value).values()) : value)));
    }
    return rows;
  }

  private static List<String> texts(List<Row> rows, boolean isJson) throws IOException {
    List<String> texts = new ArrayList<>();
    for (Row row : rows) {
      texts.add(
          text(Arrays.asList(row.get(0), isJson ? Fixtures.parse(row.getString(1)) : row.get(1))));
    }
    return texts;
  }

  /** The same text for a value from Spark as for one from JSON. */
  private static String text(Object value) {
    if (value instanceof Row row) {
      return text(row.toSeq());
    }
    if (value instanceof scala.collection.Seq<?> seq) {
      return text(IntStream.range(0, seq.size()).mapToObj(seq::apply).toList());
    }
    if (value instanceof byte[] bytes) {
      return text(IntStream.range(0, bytes.length).mapToObj(i -> bytes[i] & 0xff).toList());
    }
    if (value instanceof List<?> list) {
      return list.stream().map(FixturesIT::text).toList().toString();
    }
    if (value instanceof Map<?, ?> map) {
      Map<String, String> sorted = new TreeMap<>();
      map.forEach((name, member) -> sorted.put(name.toString(), text(member)));
      return sorted.toString();
    }
    return String.valueOf(value instanceof Float number ? (Object) number.doubleValue() : value);
  }

  private static org.apache.hadoop.fs.Path hadoop(String path) {
    return new org.apache.hadoop.fs.Path(path);
  }
}
