package io.massmap.demo;

import org.apache.spark.sql.SparkSession;

/** One session for all tests, since starting it takes longer than they do. */
final class TestSpark {
  static final SparkSession SESSION =
      SparkSession.builder()
          .master("local[2]")
          .config("spark.ui.enabled", false)
          .config("spark.sql.shuffle.partitions", 2)
          .getOrCreate();

  private TestSpark() {}
}
