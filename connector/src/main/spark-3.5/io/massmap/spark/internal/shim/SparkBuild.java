package io.massmap.spark.internal.shim;

import java.util.List;

/** The Spark and the Scala that this build is for. */
final class SparkBuild {
  static final List<String> VERSIONS = List.of("3.5");
  static final String SCALA = "2.12";

  private SparkBuild() {}
}
