package io.massmap.spark.internal.shim;

import io.massmap.format.MassMapException;
import java.util.Optional;
import org.apache.spark.package$;

/**
 * The Sparks on which this build has been run. The join uses Spark's internals, so on any other it
 * must do nothing. This class itself touches nothing that differs between them.
 */
public final class SparkSupport {
  private SparkSupport() {}

  /** Why this jar cannot be used on the Spark that is running, if it cannot. */
  public static Optional<String> whyNot() {
    return whyNot(package$.MODULE$.SPARK_VERSION(), scala.util.Properties.versionNumberString());
  }

  static Optional<String> whyNot(String spark, String scala) {
    if (SparkBuild.VERSIONS.stream().anyMatch(known -> spark.startsWith(known + "."))
        && scala.startsWith(SparkBuild.SCALA + ".")) {
      return Optional.empty();
    }
    return Optional.of(
        ("This massmap jar is for Spark %s with Scala %s, but this is Spark %s with Scala %s."
                + " Use massmap-spark-4_2.13 on Spark 4.0 to 4.3, and massmap-spark-3.5_2.12 on Spark 3.5.")
            .formatted(String.join(", ", SparkBuild.VERSIONS), SparkBuild.SCALA, spark, scala));
  }

  public static void check() {
    whyNot()
        .ifPresent(
            why -> {
              throw new MassMapException(why);
            });
  }
}
