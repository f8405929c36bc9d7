package io.massmap.spark.internal.option;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.table.Compaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.internal.SQLConf;

/**
 * The session's {@code spark.massmap.*} settings. One that is invalid is refused when asked for.
 */
public final class Settings {
  public static final String LOOKUP_JOIN_ENABLED = "spark.massmap.lookupJoin.enabled";
  private static final String LOOKUP_JOIN_MODE = "spark.massmap.lookupJoin.mode";
  private static final String READ_MODE = "spark.massmap.read.mode";
  private static final String CACHE_DIR = "spark.massmap.cache.dir";
  private static final String CACHE_MAX_BYTES = "spark.massmap.cache.maxBytes";
  private static final String SINGLE_WRITER = "spark.massmap.commit.singleWriter";
  private static final String MAX_RUNS = "spark.massmap.compaction.maxRuns";
  private static final String DEFAULT_CACHE_MAX_BYTES = "10g";

  private Settings() {}

  public static boolean isLookupJoinEnabled(SQLConf conf) {
    return flag(conf, LOOKUP_JOIN_ENABLED, true);
  }

  public static JoinMode joinMode(SQLConf conf) {
    return choice(conf, LOOKUP_JOIN_MODE, JoinMode.AUTO);
  }

  public static boolean isSingleWriter(SQLConf conf) {
    return flag(conf, SINGLE_WRITER, false);
  }

  public static int maxRuns(SQLConf conf) {
    String value =
        conf.getConfString(MAX_RUNS, Integer.toString(Compaction.DEFAULT_MAX_RUNS)).trim();
    if (!value.matches("[1-9]\\d{0,8}")) {
      throw invalid(MAX_RUNS, "'" + value + "' is not a whole number from 1 up");
    }
    return Integer.parseInt(value);
  }

  public static ReadSettings forReading(SQLConf conf) {
    String folder = conf.getConfString(CACHE_DIR, "").trim();
    return new ReadSettings(
        choice(conf, READ_MODE, ReadSettings.Mode.AUTO),
        folder.isEmpty() ? null : localPath(folder),
        size(conf.getConfString(CACHE_MAX_BYTES, DEFAULT_CACHE_MAX_BYTES)));
  }

  private static String localPath(String folder) {
    String path = folder.replaceFirst("^file:(//)?", "");
    if (path.contains("://")) {
      throw invalid(
          CACHE_DIR, "'" + folder + "' is not on a local disk; give a path on each executor");
    }
    return path;
  }

  private static long size(String text) {
    try {
      return JavaUtils.byteStringAsBytes(text);
    } catch (IllegalArgumentException e) {
      throw invalid(CACHE_MAX_BYTES, "'" + text + "' is not a size, such as 500m or 20g");
    }
  }

  private static boolean flag(SQLConf conf, String name, boolean fallback) {
    String value = conf.getConfString(name, Boolean.toString(fallback)).trim();
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      throw invalid(name, "'" + value + "' is neither true nor false");
    }
    return Boolean.parseBoolean(value);
  }

  private static <E extends Enum<E>> E choice(SQLConf conf, String name, E fallback) {
    String value = conf.getConfString(name, fallback.name()).trim();
    List<String> choices = new ArrayList<>();
    for (E choice : fallback.getDeclaringClass().getEnumConstants()) {
      if (choice.name().equalsIgnoreCase(value)) {
        return choice;
      }
      choices.add(choice.name().toLowerCase(Locale.ROOT));
    }
    throw invalid(name, "'" + value + "' is not valid; " + Spelling.advice(value, choices));
  }

  private static InvalidInputException invalid(String name, String detail) {
    return new InvalidInputException("setting '" + name + "'", detail);
  }
}
