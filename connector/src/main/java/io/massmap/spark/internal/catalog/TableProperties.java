package io.massmap.spark.internal.catalog;

import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Settings;
import io.massmap.spark.internal.option.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.catalog.TableCatalog;

/**
 * The properties of a statement or a catalog, among which a table's options occur with a prefix
 * too.
 */
public record TableProperties(Map<String, String> all) {
  private static final Pattern HADOOP_SETTING = Pattern.compile("(fs|dfs|io|ipc|hadoop)\\..*");
  private static final List<String> OF_A_WRITE =
      Stream.of(
              Options.OF_TABLES,
              Options.OF_VERSIONS,
              List.of(Options.TAG, Options.OPERATION, Options.MERGE_SCHEMA))
          .flatMap(List::stream)
          .toList();

  /**
   * The options for the write that creates a table. A property that looks like a mistyped one is
   * refused there.
   */
  public Map<String, String> forCreating() {
    Map<String, String> options = new HashMap<>();
    all.forEach(
        (name, value) -> {
          if (name.startsWith(TableCatalog.OPTION_PREFIX)) {
            options.put(name.substring(TableCatalog.OPTION_PREFIX.length()), value);
          } else if (name.contains(".") || isNearAnOption(name)) {
            options.put(name, value);
          }
        });
    return options;
  }

  /**
   * The user's own properties, for a manifest. A setting may be a secret, and is never stored
   * there.
   */
  Map<String, String> own() {
    return only(
        name ->
            name.equals(TableCatalog.PROP_COMMENT)
                || !(name.startsWith(TableCatalog.OPTION_PREFIX)
                    || isGivenAsOption(name)
                    || isNearAnOption(name)
                    || Options.OF_CATALOGS.contains(name)
                    || Settings.hasPrefix(name)
                    || HADOOP_SETTING.matcher(name).matches()));
  }

  /**
   * The options of a named table. Other tools add properties of their own, which must not fail a
   * read.
   */
  public Map<String, String> forOpening(List<String> known) {
    return only(
        name -> {
          if (name.contains(".")) {
            return !Settings.hasPrefix(name) || Settings.exists(name);
          }
          boolean isCommonWord =
              name.equalsIgnoreCase(Options.LABEL) || name.equalsIgnoreCase(Options.HISTORY);
          return name.equals(Options.PATH)
              || (known.stream().anyMatch(name::equalsIgnoreCase)
                  && (!isCommonWord || isGivenAsOption(name)));
        });
  }

  /** Ours, and Hadoop's. */
  public Map<String, String> settings() {
    return only(name -> Settings.exists(name) || HADOOP_SETTING.matcher(name).matches());
  }

  /**
   * Leaves out the options that a table's manifest has, since those may have changed by its path.
   */
  Map<String, String> besides(TableDefinition stored) {
    return only(
        prefixed -> {
          String name = prefixed.replaceFirst("^option\\.", "");
          return Options.OF_TABLES.stream().noneMatch(name::equalsIgnoreCase)
              || mayChange(name, stored);
        });
  }

  /** Whether a named table that has files still takes an option from its catalog. */
  public static boolean mayChange(String option, TableDefinition stored) {
    return Options.OF_WRITES.stream().anyMatch(option::equalsIgnoreCase)
        || (option.equalsIgnoreCase(Options.PARTS) && !stored.fixedParts());
  }

  private boolean isGivenAsOption(String name) {
    return all.containsKey(TableCatalog.OPTION_PREFIX + name);
  }

  private static boolean isNearAnOption(String name) {
    return OF_A_WRITE.stream().anyMatch(option -> Spelling.isNear(name, option));
  }

  private Map<String, String> only(java.util.function.Predicate<String> wanted) {
    Map<String, String> some = new HashMap<>(all);
    some.keySet().removeIf(wanted.negate());
    return some;
  }
}
