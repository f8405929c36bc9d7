package io.massmap.integration;

import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/** Spark's own catalog, in memory. */
class BesideNothingIT extends NamedTableSuite {
  @Override
  SparkSession.Builder configure(SparkSession.Builder session, Path home) {
    return session;
  }
}
