package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
        // VACUUM would list the table's folder in 10,000 tasks.
        .config("spark.sql.sources.parallelPartitionDiscovery.parallelism", 2)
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

  @Test
  void aConstraintIsRefusedAndNotIgnored() {
    run("CREATE TABLE d.t USING massmap OPTIONS (key 'k') AS SELECT 1 AS k");
    for (String table : List.of("d.t", "massmap.d.t")) {
      assertThatThrownBy(
              () -> run("ALTER TABLE " + table + " ADD CONSTRAINT positive CHECK (k > 0)"))
          .hasMessageContaining("constraints and clustering");
    }
  }

  @Test
  void deltasOwnStatementsChangeNothing() {
    run("CREATE TABLE d.t USING massmap OPTIONS (key 'k') AS SELECT 1 AS k");
    run("CREATE TABLE d.source USING delta AS SELECT 2 AS k");

    for (String statement :
        List.of(
            "ALTER TABLE d.t CLUSTER BY (k)",
            "RESTORE TABLE d.t VERSION AS OF 1",
            "VACUUM d.t RETAIN 0 HOURS",
            "CONVERT TO DELTA d.t",
            "CREATE OR REPLACE TABLE d.t SHALLOW CLONE d.source")) {
      assertThatThrownBy(() -> run(statement), statement).isInstanceOf(Exception.class);
      assertThat(run("TABLE d.t")).as(statement).containsExactly("[1]");
    }
  }

  @Test
  void aTableWithDeletionVectorsFeedsEveryKindOfWrite() {
    run(
        "CREATE TABLE d.source USING delta TBLPROPERTIES (delta.enableDeletionVectors = true) AS SELECT id, 0 AS p FROM range(0, 3, 1, 1)");
    run("DELETE FROM d.source WHERE id = 1");
    spark
        .table("d.source")
        .write()
        .format("massmap")
        .option("key", "id")
        .partitionBy("p")
        .save(folder + "/t");
    assertThatCode(
            () ->
                spark.table("d.source").writeTo("massmap.`" + folder + "/t`").overwritePartitions())
        .doesNotThrowAnyException();
    run(
        "MERGE INTO massmap.`@/t` t USING d.source s ON t.id = s.id + 1 WHEN NOT MATCHED THEN INSERT (id, p) VALUES (id + 1, p)");
    run("DELETE FROM massmap.`@/t` WHERE id - 2 IN (SELECT id FROM d.source)");
    assertThat(run("SELECT id FROM massmap.`@/t`")).containsExactly("[0]", "[1]", "[3]");
  }
}
