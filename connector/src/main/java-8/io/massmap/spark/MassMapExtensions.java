package io.massmap.spark;

import io.massmap.spark.internal.SessionRules;
import io.massmap.spark.internal.shim.SparkSupport;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.SparkSessionExtensionsProvider;
import org.slf4j.LoggerFactory;
import scala.runtime.BoxedUnit;

/**
 * Adds the lookup join and the catalog {@code massmap} to a session. Spark finds it on the class
 * path by itself; listing it in {@code spark.sql.extensions} as well does no harm.
 */
public final class MassMapExtensions implements SparkSessionExtensionsProvider {
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    Optional<String> whyNot = JavaSupport.whyNot();
    if (whyNot.isPresent()) {
      JavaSupport.refuseCatalog(extensions);
    } else {
      whyNot = SparkSupport.whyNot();
    }
    if (!whyNot.isPresent()) {
      SessionRules.addTo(extensions, MassMapCatalog.class.getName());
    } else if (!WARNED.getAndSet(true)) {
      LoggerFactory.getLogger(MassMapExtensions.class).warn(whyNot.get());
    }
    return BoxedUnit.UNIT;
  }
}
