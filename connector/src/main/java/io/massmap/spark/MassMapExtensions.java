package io.massmap.spark;

import io.massmap.spark.plan.LookupJoinStrategy;
import io.massmap.spark.plan.ProbeInputRule;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.SparkSessionExtensionsProvider;
import scala.runtime.BoxedUnit;

/**
 * Adds the lookup join to a session. Spark finds it on the class path by itself; listing it in
 * {@code spark.sql.extensions} as well does no harm.
 */
public final class MassMapExtensions implements SparkSessionExtensionsProvider {
  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    extensions.injectPlannerStrategy(session -> new LookupJoinStrategy());
    extensions.injectColumnar(session -> new ProbeInputRule());
    return BoxedUnit.UNIT;
  }
}
