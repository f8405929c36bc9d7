package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.run.DataFolder;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Tables that SQL changes, in each format. */
record Lake(Warehouse warehouse) {
  /**
   * A table that each run changes anew.
   *
   * @param reset brings back the rows that it was made with, and returns its name
   */
  record Target(String format, Supplier<String> reset) {}

  static Map<String, Object> sessionSettings(DataFolder data) {
    return Map.of(
        "spark.sql.extensions",
            "io.delta.sql.DeltaSparkSessionExtension,org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions",
        "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "spark.sql.catalog.iceberg", "org.apache.iceberg.spark.SparkCatalog",
        "spark.sql.catalog.iceberg.type", "hadoop",
        "spark.sql.catalog.iceberg.warehouse", data.scratch("iceberg").toString(),
        // Delta's default of 50 is for a cluster.
        "spark.databricks.delta.snapshotPartitions", Runtime.getRuntime().availableProcessors());
  }

  Target massmap(Input input) {
    Path original = warehouse.massmapFolder(input);
    return new Target(
        "massmap",
        () -> {
          Path clone = warehouse.data().scratch("clone-" + UUID.randomUUID());
          warehouse.table(original).cloneTo(clone.toString());
          return "massmap.`" + clone + "`";
        });
  }

  /** With deletion vectors, and any other properties. */
  Target delta(Input input, String properties) {
    String name = "delta.`" + warehouse.data().scratch("delta-" + input.name()) + "`";
    create(name, "delta", "delta.enableDeletionVectors = true" + properties, input);
    return new Target(
        "Delta",
        () -> {
          sql("RESTORE TABLE " + name + " VERSION AS OF 0");
          return name;
        });
  }

  /** Merge-on-read. */
  Target iceberg(Input input) {
    String name = "iceberg.benchmarks." + input.name();
    create(name, "iceberg", "write.merge.mode = 'merge-on-read'", input);
    long first = sql("SELECT snapshot_id FROM " + name + ".history").first().getLong(0);
    return new Target(
        "Iceberg",
        () -> {
          sql("CALL iceberg.system.set_current_snapshot('%s', %d)".formatted(name, first));
          return name;
        });
  }

  /** Makes an input a view, and returns its name. */
  String view(Input input) {
    warehouse.parquet(input).createOrReplaceTempView(input.name());
    return input.name();
  }

  Dataset<Row> sql(String statement) {
    return warehouse.spark().sql(statement);
  }

  private void create(String name, String format, String properties, Input input) {
    System.out.println("generating " + name);
    sql(
        "CREATE TABLE %s USING %s TBLPROPERTIES (%s) AS TABLE %s"
            .formatted(name, format, properties, view(input)));
  }
}
