package io.massmap.spark.internal.shim;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SparkSupportTest {
  @Test
  void anotherSparkOrScalaIsNamed() {
    String spark = SparkBuild.VERSIONS.get(0);
    assertThat(SparkSupport.whyNot(spark + ".9-vendor", SparkBuild.SCALA + ".1")).isEmpty();
    assertThat(SparkSupport.whyNot(spark + "0.0", SparkBuild.SCALA + ".1")).isPresent();
    assertThat(SparkSupport.whyNot(spark + ".0", "3.3.0").orElseThrow())
        .contains("Scala 3.3.0", "Spark 4.0 to 4.3");
  }
}
