package io.massmap.spark.internal.read;

import io.massmap.spark.internal.lookup.LookupPlanner;
import io.massmap.spark.internal.option.ReadSettings;
import io.massmap.spark.internal.option.Settings;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.SparkSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says why reads are slower than their user may expect, once in a JVM for each reason. */
final class SetupWarnings {
  private static final Logger LOG = LoggerFactory.getLogger(SetupWarnings.class);
  private static final Set<String> GIVEN = ConcurrentHashMap.newKeySet();

  private SetupWarnings() {}

  static void give(SparkSession spark, Source source, Settings settings) {
    if (!spark.sessionState().planner().strategies().exists(LookupPlanner.class::isInstance)
        && settings.isLookupJoinEnabled()) {
      warn(
          "Joins against massmap tables are not lookups in this session, but scan the table: the"
              + " session was created without massmap's extension. Start the application with the"
              + " jar in --jars or spark.jars, since ADD JAR comes too late. On PySpark 3.5, also set"
              + " spark.sql.extensions=io.massmap.spark.MassMapExtensions.");
    }
    ReadSettings reading = settings.forReading();
    if (reading.mode() == ReadSettings.Mode.MAPPED
        && !reading.mayCache()
        && !source.location().isLocal()) {
      warn(
          ("Remote massmap tables are read by ranges, although %s is mapped: that needs the cache,"
                  + " which is not encrypted, and spark.io.encryption.enabled is true. To cache"
                  + " them all the same, set %s to true.")
              .formatted(Settings.READ_MODE, Settings.CACHE_ALLOW_UNENCRYPTED));
    }
  }

  private static void warn(String message) {
    if (GIVEN.add(message)) {
      LOG.warn(message);
    }
  }
}
