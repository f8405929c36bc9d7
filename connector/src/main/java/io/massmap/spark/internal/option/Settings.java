package io.massmap.spark.internal.option;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.bytes.Mappings;
import io.massmap.format.internal.table.Layout;
import io.massmap.format.internal.table.maintenance.Compaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.SparkEnv;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * The {@code spark.massmap.*} settings of one read or write: its options, and then the session's.
 * An invalid value is refused when it is asked for. For the driver only.
 */
public final class Settings {
  public static final String LOOKUP_JOIN_ENABLED = "spark.massmap.lookupJoin.enabled";
  public static final String LOOKUP_JOIN_MODE = "spark.massmap.lookupJoin.mode";
  public static final String CACHE_ALLOW_UNENCRYPTED = "spark.massmap.cache.allowUnencrypted";
  public static final String READ_MODE = "spark.massmap.read.mode";
  private static final String MAX_MAPPINGS = "spark.massmap.read.maxMappings";
  private static final String PAGE_CACHE_BYTES = "spark.massmap.read.pageCacheBytes";
  private static final String CACHE_DIR = "spark.massmap.cache.dir";
  private static final String CACHE_MAX_BYTES = "spark.massmap.cache.maxBytes";
  private static final String SINGLE_WRITER = "spark.massmap.commit.singleWriter";
  private static final String MAX_RUNS = "spark.massmap.compaction.maxRuns";
  public static final String WRITE_LAYOUT = "spark.massmap.write.layout";
  private static final String DEFAULT_CACHE_MAX_BYTES = "10g";
  private static final String PREFIX = "spark.massmap.";

  static final List<String> NAMES =
      List.of(
          LOOKUP_JOIN_ENABLED,
          LOOKUP_JOIN_MODE,
          READ_MODE,
          MAX_MAPPINGS,
          PAGE_CACHE_BYTES,
          CACHE_DIR,
          CACHE_MAX_BYTES,
          CACHE_ALLOW_UNENCRYPTED,
          SINGLE_WRITER,
          MAX_RUNS,
          WRITE_LAYOUT);

  private final SQLConf session;
  private final CaseInsensitiveStringMap options;

  public Settings(SQLConf session, Map<String, String> options) {
    this.session = session;
    this.options = new CaseInsensitiveStringMap(options);
  }

  /** Whether an option has the prefix of these settings. It need not be one of them. */
  public static boolean hasPrefix(String option) {
    return option.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
  }

  public static boolean exists(String option) {
    return NAMES.stream().anyMatch(option::equalsIgnoreCase);
  }

  public boolean isLookupJoinEnabled() {
    return flag(LOOKUP_JOIN_ENABLED, true);
  }

  public JoinMode joinMode() {
    return choice(LOOKUP_JOIN_MODE, JoinMode.AUTO);
  }

  public boolean isSingleWriter() {
    return flag(SINGLE_WRITER, false);
  }

  /** The layout of a new table that names none. */
  public Layout layout() {
    return choice(WRITE_LAYOUT, Layout.MASSMAP);
  }

  public int maxRuns() {
    return count(MAX_RUNS, Compaction.DEFAULT_MAX_RUNS);
  }

  public ReadSettings forReading() {
    String folder = text(CACHE_DIR, "");
    String pageCache = text(PAGE_CACHE_BYTES, "");
    return new ReadSettings(
        choice(READ_MODE, ReadSettings.Mode.AUTO),
        folder.isEmpty() ? null : localPath(folder),
        size(CACHE_MAX_BYTES, text(CACHE_MAX_BYTES, DEFAULT_CACHE_MAX_BYTES)),
        flag(CACHE_ALLOW_UNENCRYPTED, false)
            || !SparkEnv.get().serializerManager().encryptionEnabled(),
        count(MAX_MAPPINGS, Mappings.DEFAULT_LIMIT),
        pageCache.isEmpty() ? null : size(PAGE_CACHE_BYTES, pageCache));
  }

  /** Refuses an invalid value among some options, even one that nothing would ask for. */
  public static void check(Map<String, String> options) {
    if (options.keySet().stream().noneMatch(Settings::hasPrefix)) {
      return;
    }
    Settings alone = new Settings(new SQLConf(), options);
    alone.isLookupJoinEnabled();
    alone.joinMode();
    alone.isSingleWriter();
    alone.maxRuns();
    alone.layout();
    alone.forReading();
  }

  private String text(String name, String fallback) {
    return options.getOrDefault(name, session.getConfString(name, fallback)).trim();
  }

  private static String localPath(String folder) {
    String path = folder.replaceFirst("^file:(//)?", "");
    if (path.contains("://")) {
      throw invalid(
          CACHE_DIR, "'" + folder + "' is not on a local disk; give a path on each executor");
    }
    return path;
  }

  private int count(String name, int fallback) {
    String value = text(name, Integer.toString(fallback));
    if (!value.matches("[1-9]\\d{0,8}")) {
      throw invalid(name, "'" + value + "' is not a whole number from 1 up");
    }
    return Integer.parseInt(value);
  }

  private static long size(String name, String text) {
    try {
      return JavaUtils.byteStringAsBytes(text);
    } catch (IllegalArgumentException e) {
      throw invalid(name, "'" + text + "' is not a size, such as 500m or 20g");
    }
  }

  private boolean flag(String name, boolean fallback) {
    String value = text(name, Boolean.toString(fallback));
    if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
      throw invalid(name, "'" + value + "' is neither true nor false");
    }
    return Boolean.parseBoolean(value);
  }

  private <E extends Enum<E>> E choice(String name, E fallback) {
    String value = text(name, fallback.name());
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
