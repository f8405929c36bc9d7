package io.massmap.benchmarks.spark;

import static org.apache.spark.sql.functions.col;

import io.massmap.benchmarks.run.DataFolder;
import io.massmap.format.internal.table.Layout;
import io.massmap.spark.MassMapTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** A local Spark, and each input in the forms that contenders read, generated on first use. */
final class Warehouse implements AutoCloseable {
  static final String MASSMAP = "massmap";

  private static final String SHUFFLE_PARTITIONS = "spark.sql.shuffle.partitions";

  /** Also the number of buckets. Small partitions keep a hash join's table in the CPU's caches. */
  private static final int PARTITIONS =
      Integer.getInteger(
          SHUFFLE_PARTITIONS, Math.max(64, 4 * Runtime.getRuntime().availableProcessors()));

  private final DataFolder data;
  private final SparkSession spark;

  /** {@code settings} are added to those of the session. */
  Warehouse(DataFolder data, Map<String, Object> settings) {
    this.data = data;
    this.spark =
        SparkSession.builder()
            .config(settings)
            .master("local[*]")
            .appName("massmap benchmarks")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.sql.warehouse.dir", data.scratch("warehouse").toString())
            .config(SHUFFLE_PARTITIONS, PARTITIONS)
            .config("spark.driver.maxResultSize", 0)
            .config("spark.sql.broadcastTimeout", 3600)
            .getOrCreate();
  }

  static void export(Dataset<Row> rows, Path folder) {
    export(rows, folder, Layout.PACKED);
  }

  private static void export(Dataset<Row> rows, Path folder, Layout layout) {
    rows.write()
        .format(MASSMAP)
        .option("key", Input.KEY)
        .option("layout", layout.label())
        .save(folder.toString());
  }

  DataFolder data() {
    return data;
  }

  Dataset<Row> read(String format, Path folder) {
    return read(format, folder.toString());
  }

  Dataset<Row> read(String format, String location) {
    return spark.read().format(format).load(location);
  }

  MassMapTable table(Path folder) {
    return MassMapTable.forPath(spark, folder.toString());
  }

  Dataset<Row> stream(Path folder, StructType schema) {
    return spark.readStream().schema(schema).parquet(folder.toString());
  }

  void set(String setting, String value) {
    spark.conf().set(setting, value);
  }

  Dataset<Row> parquet(Input input) {
    return read("parquet", parquetFolder(input));
  }

  Path parquetFolder(Input input) {
    return data.input(
        input.name() + ".parquet",
        input.recipe(),
        folder -> input.generate().apply(spark).write().parquet(folder.toString()));
  }

  Dataset<Row> massmap(Input input) {
    return read(MASSMAP, massmapFolder(input));
  }

  Dataset<Row> massmap(Input input, Layout layout) {
    return read(MASSMAP, massmapFolder(input, layout));
  }

  /** A range table, whose key is {@link Input#KEY} if it has that column. */
  Dataset<Row> ranges(Input input, String range) {
    Dataset<Row> rows = parquet(input);
    Map<String, String> key =
        List.of(rows.columns()).contains(Input.KEY) ? Map.of("key", Input.KEY) : Map.of();
    return read(
        MASSMAP,
        data.product(
            input.name() + ".range",
            input.recipe() + " by " + range,
            folder ->
                rows.write()
                    .format(MASSMAP)
                    .options(key)
                    .option("range", range)
                    .save(folder.toString())));
  }

  /** A copy that nothing has read yet. Pages that are still mapped cannot be evicted. */
  Path copyOf(Path table) {
    Path copy = data.scratch("copy-" + UUID.randomUUID());
    try {
      FileUtils.copyDirectory(table.toFile(), copy.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return copy;
  }

  SparkSession spark() {
    return spark;
  }

  Path massmapFolder(Input input) {
    return massmapFolder(input, Layout.PACKED);
  }

  Path massmapFolder(Input input, Layout layout) {
    return data.product(
        input.name() + "." + layout.label(),
        input.recipe(),
        folder -> export(parquet(input), folder, layout));
  }

  /**
   * The result of a join, in the order of its probe side, as a table that was denormalized has it.
   */
  Path joinedFolder(Workload workload) {
    return data.input(
        workload.probe().name() + "_with_" + workload.table().name() + ".parquet",
        workload.probe().recipe() + " with " + workload.table().recipe(),
        folder ->
            workload
                .join(parquet(workload.probe()), parquet(workload.table()), "broadcast")
                .write()
                .parquet(folder.toString()));
  }

  /** The catalog lives in memory, so a copy from an earlier run has to be declared again. */
  Dataset<Row> bucketed(Input input) {
    Path folder = bucketedFolder(input);
    spark.sql(
        "CREATE TABLE IF NOT EXISTS %s (%s) USING parquet CLUSTERED BY (%s) INTO %s BUCKETS LOCATION '%s'"
            .formatted(
                input.name(),
                parquet(input).schema().toDDL(),
                Input.KEY,
                PARTITIONS,
                folder.toString().replace("'", "\\'")));
    return spark.table(input.name());
  }

  Path bucketedFolder(Input input) {
    return data.input(
        input.name() + ".bucketed",
        input.recipe() + " into " + PARTITIONS,
        folder ->
            parquet(input)
                .repartition(PARTITIONS, col(Input.KEY))
                .write()
                .bucketBy(PARTITIONS, Input.KEY)
                .sortBy(Input.KEY)
                .option("path", folder.toString())
                .saveAsTable(input.name()));
  }

  /** The digest of rows that are never stored. */
  String answer(Input input) {
    Path folder =
        data.input(
            input.name() + ".answer",
            input.recipe() + Digest.of(input.generate().apply(spark)).schema().toDDL(),
            target ->
                Files.writeString(
                    Files.createDirectory(target).resolve("digest"),
                    Digest.collect(Digest.of(input.generate().apply(spark)))));
    try {
      return Files.readString(folder.resolve("digest"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    spark.stop();
  }
}
