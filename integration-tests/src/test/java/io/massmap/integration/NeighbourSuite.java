package io.massmap.integration;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests that share a session with the bundle jar and a catalog of some kind. Each has an empty
 * database {@code d}.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class NeighbourSuite {
  SparkSession spark;
  @TempDir Path folder;

  /** Adds the settings of the catalog, which may keep its files in a folder. */
  abstract SparkSession.Builder configure(SparkSession.Builder session, Path home);

  static SparkSession.Builder withHive(SparkSession.Builder session, Path home) {
    System.setProperty("derby.stream.error.file", home.resolve("derby.log").toString());
    return session
        .config(
            "spark.hadoop.javax.jdo.option.ConnectionURL",
            "jdbc:derby:memory:" + UUID.randomUUID() + ";create=true")
        .config("spark.hadoop.hive.exec.scratchdir", home.resolve("scratch").toString())
        .enableHiveSupport();
  }

  @BeforeAll
  void start(@TempDir Path home) {
    spark =
        configure(SparkSession.builder(), home)
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.artifact.isolation.enabled", false)
            .config("spark.sql.codegen.cache.maxEntries", 5000)
            .config("spark.sql.ui.explainMode", "simple")
            .config("spark.sql.warehouse.dir", home.resolve("warehouse").toString())
            .getOrCreate();
  }

  @AfterAll
  void stop() {
    spark.stop();
  }

  @BeforeEach
  void createDatabase() {
    run("CREATE DATABASE d LOCATION '@/d'");
  }

  @AfterEach
  void dropDatabase() {
    run("USE spark_catalog.default");
    run("DROP DATABASE d CASCADE");
  }

  /**
   * Returns the sorted rows, such as {@code [1,a]}. In a statement, {@code @} stands for the test's
   * folder.
   */
  List<String> run(String statement) {
    return rowsOf(spark.sql(statement.replace("@", folder.toString())));
  }

  static List<String> rowsOf(Dataset<Row> query) {
    return query.collectAsList().stream().map(Row::toString).sorted().toList();
  }

  boolean isSpark4() {
    return spark.version().startsWith("4");
  }
}
