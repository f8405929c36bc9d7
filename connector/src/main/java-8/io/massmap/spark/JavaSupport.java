package io.massmap.spark;

import io.massmap.spark.internal.shim.SparkSupport;
import java.util.Optional;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.connector.catalog.CatalogPlugin;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.runtime.BoxedUnit;

/**
 * The check that this Java can load the connector. Spark 3.5 also runs on Java 8 and 11, where only
 * the classes of this source folder load. They may name another class only in code that runs after
 * this test, and never so that the verifier has to compare it with a superclass.
 */
final class JavaSupport {
  static final boolean IS_SUPPORTED = !whyNot().isPresent();

  private JavaSupport() {}

  /** Stands in for the catalog, without which Spark would say that it knows no such table. */
  public static final class RefusingCatalog implements CatalogPlugin {
    @Override
    public void initialize(String name, CaseInsensitiveStringMap options) {
      check();
    }

    @Override
    public String name() {
      return "massmap";
    }
  }

  static Optional<String> whyNot() {
    try {
      Class.forName(SparkSupport.class.getName());
      return Optional.empty();
    } catch (ClassNotFoundException e) {
      throw new LinkageError("The massmap jar is incomplete", e);
    } catch (UnsupportedClassVersionError e) {
      return Optional.of(
          "massmap needs Java 17 or later, but this is Java "
              + System.getProperty("java.specification.version")
              + ", so its tables can be neither read nor written. Other queries are not affected."
              + " Set JAVA_HOME to Java 17 for the driver and the executors.");
    }
  }

  static void check() {
    Optional<String> whyNot = whyNot();
    if (whyNot.isPresent()) {
      throw new UnsupportedOperationException(whyNot.get());
    }
  }

  /** A rule is made at the first moment at which a session has its settings. */
  static void refuseCatalog(SparkSessionExtensions extensions) {
    extensions.injectCheckRule(
        session -> {
          session.conf().set("spark.sql.catalog.massmap", RefusingCatalog.class.getName());
          return plan -> BoxedUnit.UNIT;
        });
  }
}
