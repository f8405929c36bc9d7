package io.massmap.spark.option;

import io.massmap.format.InvalidInputException;
import org.apache.spark.sql.internal.SQLConf;

/** The session's {@code spark.massmap.*} settings. */
public final class Settings {
  public static final String LOOKUP_JOIN_ENABLED = "spark.massmap.lookupJoin.enabled";

  private Settings() {}

  public static boolean isLookupJoinEnabled(SQLConf conf) {
    String value = conf.getConfString(LOOKUP_JOIN_ENABLED, "true").trim();
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      throw new InvalidInputException(
          "setting '" + LOOKUP_JOIN_ENABLED + "'", "'" + value + "' is neither true nor false");
    }
    return Boolean.parseBoolean(value);
  }
}
