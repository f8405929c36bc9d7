package io.massmap.spark;

import io.massmap.spark.internal.shim.SparkSupport;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.SparkSessionExtensionsProvider;
import org.slf4j.LoggerFactory;
import scala.runtime.BoxedUnit;

/**
 * Adds the lookup join and the catalog {@code massmap} to a session. Spark finds it on the class
 * path by itself; listing it in {@code spark.sql.extensions} as well does no harm.
 */
public final class MassMapExtensions implements SparkSessionExtensionsProvider {
  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    SparkSupport.whyNot()
        .ifPresentOrElse(
            LoggerFactory.getLogger(MassMapExtensions.class)::warn,
            () -> SessionRules.addTo(extensions));
    return BoxedUnit.UNIT;
  }
}
