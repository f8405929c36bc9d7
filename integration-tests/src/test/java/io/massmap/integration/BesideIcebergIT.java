package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.Synced;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** Iceberg's {@code SparkSessionCatalog}, whose own tables Spark's catalog does not know. */
class BesideIcebergIT extends LakeSuite {
  @Override
  SparkSession.Builder configure(SparkSession.Builder session, Path home) {
    return session
        .config(
            "spark.sql.extensions",
            "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions")
        .config("spark.sql.catalog.spark_catalog", "org.apache.iceberg.spark.SparkSessionCatalog")
        .config("spark.sql.catalog.spark_catalog.type", "hadoop")
        .config("spark.sql.catalog.spark_catalog.warehouse", home.resolve("iceberg").toString());
  }

  @Override
  List<String> otherFormats() {
    return List.of("parquet", "iceberg");
  }

  @Override
  String using() {
    return "USING iceberg";
  }

  @Override
  void restore(String version) {
    run("CALL system.rollback_to_snapshot('d.source', " + version + ")");
  }

  @Override
  void optimize() {
    run(
        "CALL system.rewrite_data_files(table => 'd.source', options => map('rewrite-all', 'true'))");
  }

  @Override
  void forgetHistory() {
    run("CALL system.expire_snapshots('d.source', TIMESTAMP '2999-01-01 00:00:00')");
  }

  @Test
  void aSourceWithDeleteFilesIsReadInFull() {
    follow(Map.of("key", "k"));
    run("ALTER TABLE d.source SET TBLPROPERTIES ('write.update.mode' = 'merge-on-read')");
    run("UPDATE d.source SET v = 'x' WHERE k = 1");
    assertThat(sync(Synced.Mode.FULL).reason()).contains("delete files");
    assertThatThrownBy(() -> run("CREATE TABLE d.source (k INT) USING massmap OPTIONS (key 'k')"))
        .hasMessageContaining("already exists");
  }
}
