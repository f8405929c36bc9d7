package io.massmap.spark.internal.shim;

import java.util.List;

/** The Spark and the Scala that this build is for. */
final class SparkBuild {
  static final List<String> VERSIONS = List.of("4.0", "4.1", "4.2", "4.3");
  static final String SCALA = "2.13";

  private SparkBuild() {}
}
