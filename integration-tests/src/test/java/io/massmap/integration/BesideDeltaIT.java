package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Synced;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** {@code DeltaCatalog}, above a Hive metastore. */
class BesideDeltaIT extends LakeSuite {
  @Override
  SparkSession.Builder configure(SparkSession.Builder session, Path home) {
    return withHive(session, home)
        .config("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension")
        .config(
            "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog")
        .config("spark.databricks.delta.snapshotPartitions", 1)
        .config("spark.databricks.delta.retentionDurationCheck.enabled", false);
  }

  @Override
  List<String> otherFormats() {
    return List.of("parquet", "delta");
  }

  @Override
  String using() {
    return "USING delta TBLPROPERTIES (delta.enableChangeDataFeed = true)";
  }

  @Override
  void allowDroppingColumns() {
    run("ALTER TABLE d.source SET TBLPROPERTIES (delta.columnMapping.mode = 'name')");
  }

  @Override
  void restore(String version) {
    run("RESTORE TABLE d.source VERSION AS OF " + version);
  }

  @Override
  void optimize() {
    run("OPTIMIZE d.source");
  }

  @Override
  void forgetHistory() {
    run("VACUUM d.source RETAIN 0 HOURS");
  }

  @Test
  void aSourceAtAPathWithNoFeedStillTellsThatNothingHasChanged() {
    spark.range(2).write().format("delta").save(folder + "/source");
    copy().follow("delta.`" + folder + "/source`", Map.of("key", "id"));
    assertThat(copy().sync().mode()).isEqualTo(Synced.Mode.UNCHANGED);
    run("INSERT INTO delta.`@/source` VALUES (5)");
    assertThat(copy().sync().reason()).contains("delta.enableChangeDataFeed");
    assertThat(run("TABLE massmap.`@/copy`")).hasSize(3);
  }
}
