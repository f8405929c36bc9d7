package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests that share one Spark session. Each test has its own folder and settings.
 *
 * <p>In a query, {@code #name} stands for a massmap table, or for its reference copy when the query
 * is run again to learn Spark's own answer.
 */
abstract class SparkSuite {
  /** The layout of the tables that name none. */
  static final String LAYOUT = System.getProperty("massmap.layout", "massmap");

  static final SparkSession SPARK =
      SparkSession.builder()
          .master("local[2]")
          .config("spark.ui.enabled", false)
          .config("spark.massmap.write.layout", LAYOUT)
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.sql.shuffle.partitions", 2)
          .config("spark.sql.session.timeZone", "UTC")
          .config("spark.sql.datetime.java8API.enabled", true)
          .config("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS")
          .config("spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED")
          .config("spark.sql.maxMetadataStringLength", 1000)
          // Spark would otherwise hide generated code that does not compile, by interpreting.
          .config("spark.sql.codegen.fallback", false)
          // With it, Spark 4 asks the driver for every class name that its compiler tries.
          .config("spark.sql.artifact.isolation.enabled", false)
          // Saves compiling the same code again, and describing plans at length for no UI.
          .config("spark.sql.codegen.cache.maxEntries", 5000)
          .config("spark.sql.ui.explainMode", "simple")
          .config("spark.hadoop.fs.file.impl", PlainLocalFileSystem.class.getName())
          .getOrCreate();

  static final boolean IS_SPARK_4 = SPARK.version().startsWith("4");

  static final String ADAPTIVE = "spark.sql.adaptive.enabled";
  static final String CODE_GENERATION = "spark.sql.codegen.wholeStage";
  static final String BROADCAST_THRESHOLD = "spark.sql.autoBroadcastJoinThreshold";

  static final String SINGLE_WRITER = "spark.massmap.commit.singleWriter";
  static final String READ_MODE = "spark.massmap.read.mode";
  static final String JOIN_MODE = "spark.massmap.lookupJoin.mode";
  static final String CACHE_MAX_BYTES = "spark.massmap.cache.maxBytes";

  @TempDir Path folder;
  private String scheme = "";

  private final Set<String> changedSettings = new HashSet<>();

  @BeforeEach
  void useOwnCache() {
    set("spark.massmap.cache.dir", path("cache"));
  }

  /** Makes the tables that are exported from now on remote. */
  void goRemote() {
    RemoteFileSystem.SETTINGS.forEach(this::set);
    set(SINGLE_WRITER, true);
    scheme = "remote:";
  }

  /** Where a table is, which may be remote. */
  String location(String name) {
    return scheme + path(name);
  }

  /** The copies in the cache. */
  List<Path> cached() throws IOException {
    return files("cache").stream().filter(file -> !file.endsWith("locks")).toList();
  }

  @AfterEach
  void restoreSettings() {
    changedSettings.forEach(SPARK.conf()::unset);
  }

  void set(String setting, Object value) {
    changedSettings.add(setting);
    SPARK.conf().set(setting, value.toString());
  }

  String path(String name) {
    return folder.resolve(name).toString();
  }

  static Dataset<Row> range(long rows, String... columns) {
    return SPARK.range(0, rows, 1, 2).selectExpr(columns);
  }

  /** Each option is {@code name=value}. */
  static DataFrameWriter<Row> writer(Dataset<Row> data, String... options) {
    DataFrameWriter<Row> writer = data.write().format("massmap");
    for (String option : options) {
      String[] nameAndValue = option.split("=", 2);
      writer.option(nameAndValue[0], nameAndValue[1]);
    }
    return writer;
  }

  static Dataset<Row> load(String path) {
    return SPARK.read().format("massmap").load(path);
  }

  /** Exports rows as {@code #name}, with no reference copy. */
  Dataset<Row> export(String name, Dataset<Row> data, String... options) {
    writer(data, options).mode("overwrite").save(location(name));
    Dataset<Row> table = load(location(name));
    table.createOrReplaceTempView("massmap_" + name);
    return table;
  }

  /** Exports rows as {@code #name}, with a reference copy in Parquet. */
  Dataset<Row> table(String name, Dataset<Row> data, String... options) {
    parquet("reference_" + name, data);
    return export(name, data, options);
  }

  /** Writes rows as Parquet, and makes that a view. */
  Dataset<Row> parquet(String view, Dataset<Row> data) {
    data.write().mode("overwrite").parquet(path(view));
    Dataset<Row> copy = SPARK.read().schema(data.schema()).parquet(path(view));
    copy.createOrReplaceTempView(view);
    return copy;
  }

  static Dataset<Row> sql(String query) {
    return SPARK.sql(query.replace("#", "massmap_"));
  }

  /** Asserts Spark's own rows, and returns the plan that ran. */
  static Plan assertRowsAsSpark(String query) {
    Dataset<Row> actual = sql(query);
    Rows.assertSame(query, actual, SPARK.sql(query.replace("#", "reference_")));
    return Plan.of(actual);
  }

  /** Asserts Spark's own rows, from a plan with this many lookup joins. */
  static Plan assertAsSpark(int lookups, String query) {
    Plan plan = assertRowsAsSpark(query);
    assertThat(plan.named(Plan.LOOKUP_JOIN)).as("%s%n%s", query, plan).hasSize(lookups);
    return plan;
  }

  /** The message of the error of a given type, which Spark may have wrapped in its own. */
  static String messageOf(Class<? extends Throwable> type, ThrowingCallable action) {
    Throwable thrown = catchThrowable(action);
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (type.isInstance(cause)) {
        return cause.getMessage();
      }
    }
    throw new AssertionError("Expected " + type.getSimpleName() + ", but got " + thrown, thrown);
  }

  static String refusal(ThrowingCallable action) {
    return messageOf(InvalidInputException.class, action);
  }

  /** Every file in a folder or below it. */
  List<Path> files(String name) throws IOException {
    if (Files.notExists(folder.resolve(name))) {
      return List.of();
    }
    try (Stream<Path> all = Files.walk(folder.resolve(name))) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }

  List<Path> parts(String name) throws IOException {
    return files(name).stream()
        .filter(file -> file.toString().matches(".*\\.(massmap|packed)"))
        .toList();
  }
}
