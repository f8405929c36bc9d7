package io.massmap.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real input: the IEEE's registry of MAC address blocks, in which a few blocks appear twice. */
class IeeeRegistryIT {
  private static final Path REGISTRY = Path.of("/usr/share/ieee-data/oui.csv");
  private static final String KEY = "Assignment";
  private static final String LOOKUP = "MassMapLookupJoin";

  @TempDir static Path folder;
  private static SparkSession spark;
  private static Map<String, List<CSVRecord>> recordsByKey;
  private static Dataset<Row> parquet;

  @BeforeAll
  static void readTheRegistry() throws IOException {
    String advice = "install Debian's ieee-data package";
    assumeTrue(Files.exists(REGISTRY) || "true".equals(System.getenv("CI")), advice);
    assertThat(REGISTRY).as(advice).exists();

    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().build();
    try (CSVParser parser = CSVParser.parse(REGISTRY, UTF_8, format)) {
      recordsByKey = parser.stream().collect(groupingBy(record -> record.get(KEY)));
    }
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", 2)
            .getOrCreate();
    String path = folder.resolve("parquet").toString();
    spark
        .read()
        .options(Map.of("header", "true", "multiLine", "true", "escape", "\""))
        .csv(REGISTRY.toString())
        .write()
        .parquet(path);
    parquet = spark.read().parquet(path);
  }

  @AfterAll
  static void stopSpark() {
    if (spark != null) {
      spark.stop();
    }
  }

  @Test
  void byDefaultADuplicatedKeyIsNamedAndNothingIsPublished() throws IOException {
    List<String> duplicated =
        recordsByKey.keySet().stream().filter(key -> recordsByKey.get(key).size() > 1).toList();
    assertThat(duplicated).as("duplicated keys in the registry").isNotEmpty();
    Path parent = Files.createDirectory(folder.resolve("refused"));
    String table = parent.resolve("table").toString();

    assertThatException()
        .isThrownBy(() -> export().save(table))
        .extracting(Exception::getMessage)
        .asString()
        .containsAnyOf(duplicated.toArray(String[]::new))
        .contains("onDuplicate");

    try (Stream<Path> files = Files.walk(parent)) {
      assertThat(files.filter(Files::isRegularFile)).isEmpty();
    }
    assertThatException().isThrownBy(() -> spark.read().format("massmap").load(table).count());
  }

  @ParameterizedTest
  @ValueSource(strings = {"massmap", "packed"})
  void withDuplicatesKeptAJoinEqualsSparksOwn(String layout) {
    String table = folder.resolve(layout).toString();
    export().option("layout", layout).option("onDuplicate", "keep").save(table);
    // Each key once, and as many again that are absent.
    List<Row> keys =
        recordsByKey.keySet().stream()
            .flatMap(key -> Stream.of(RowFactory.create(key), RowFactory.create(key + "?")))
            .toList();
    Dataset<Row> probe =
        spark.createDataFrame(keys, new StructType().add(KEY, DataTypes.StringType));
    Dataset<Row> lookupJoin = join(probe, spark.read().format("massmap").load(table));
    Dataset<Row> sparkJoin = join(probe, parquet);

    List<String> inTheFile =
        recordsByKey.values().stream()
            .flatMap(List::stream)
            .map(record -> String.join("\0", record))
            .sorted()
            .toList();
    assertThat(inTheFile).as("a field with a line break").anyMatch(row -> row.contains("\n"));
    assertSameRows(sortedRows(sparkJoin), inTheFile);
    assertSameRows(sortedRows(lookupJoin), inTheFile);
    assertThat(lookupJoin.queryExecution().executedPlan().toString()).contains(LOOKUP);
    assertThat(sparkJoin.queryExecution().executedPlan().toString()).doesNotContain(LOOKUP);
  }

  private static DataFrameWriter<Row> export() {
    return parquet.write().format("massmap").option("key", KEY);
  }

  private static Dataset<Row> join(Dataset<Row> probe, Dataset<Row> table) {
    return probe.join(table, probe.col(KEY).equalTo(table.col(KEY))).select(table.col("*"));
  }

  /** Spark reads an empty CSV field as null, which is spelled here as it was in the file. */
  private static List<String> sortedRows(Dataset<Row> rows) {
    return rows.collectAsList().stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToObj(i -> row.isNullAt(i) ? "" : row.getString(i)))
        .map(fields -> String.join("\0", fields.toList()))
        .sorted()
        .toList();
  }

  /** Row by row, so that a failure shows the first difference and not two whole tables. */
  private static void assertSameRows(List<String> actual, List<String> expected) {
    assertThat(actual.size()).isEqualTo(expected.size());
    for (int i = 0; i < expected.size(); i++) {
      assertThat(actual.get(i)).isEqualTo(expected.get(i));
    }
  }
}
