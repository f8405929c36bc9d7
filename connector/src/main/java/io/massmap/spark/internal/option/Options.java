package io.massmap.spark.internal.option;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.Layout;
import io.massmap.format.internal.table.TableDefinition;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/**
 * The options of one read or write. Asking for one that is invalid records a problem and gives
 * nothing, so that a user sees all the problems at once.
 */
public final class Options {
  public static final String KEY = "key";
  public static final String RANGE = "range";
  public static final String LAYOUT = "layout";
  public static final String PARTS = "parts";
  public static final String ON_DUPLICATE = "onDuplicate";
  public static final String ORDER_BY = "orderBy";
  public static final String ON_NULL_KEY = "onNullKey";
  public static final String HASH_SEED = "hashSeed";
  public static final String BUCKETS = "buckets";
  public static final String BUCKET_SIZE_LIMIT = "bucketSizeLimit";
  public static final String FIELD_NAMES = "fieldNames";

  public static final String PARTITION_BY = "partitionBy";
  public static final String PARTITION_OVERWRITE_MODE = "partitionOverwriteMode";
  public static final String OPERATION = "operation";
  public static final String MERGE_SCHEMA = "mergeSchema";
  public static final String LABEL = "label";
  public static final String TAG = "tag";
  public static final String VERSION_AS_OF = "versionAsOf";
  public static final String TIMESTAMP_AS_OF = "timestampAsOf";
  public static final String HISTORY = "history";
  public static final String PATH = "path";

  /** The options that define a massmap table, or that a named one may keep for its writes. */
  public static final List<String> OF_TABLES =
      List.of(
          KEY,
          RANGE,
          LAYOUT,
          PARTITION_BY,
          PARTS,
          ON_DUPLICATE,
          ORDER_BY,
          ON_NULL_KEY,
          HASH_SEED,
          BUCKETS,
          BUCKET_SIZE_LIMIT,
          FIELD_NAMES,
          PARTITION_OVERWRITE_MODE);

  /** Those of {@link #OF_TABLES} that only a catalog stores. */
  public static final List<String> OF_WRITES = List.of(ON_NULL_KEY, PARTITION_OVERWRITE_MODE);

  /** The options that only the layout {@code massmap} has. */
  public static final List<String> OF_BUCKETS = List.of(BUCKETS, BUCKET_SIZE_LIMIT);

  /** The options of a read of any table that has versions. */
  public static final List<String> OF_VERSIONS =
      List.of(VERSION_AS_OF, TIMESTAMP_AS_OF, LABEL, HISTORY);

  /** Names that are known elsewhere, and why each is refused where it is not. */
  private static final Map<String, String> REFUSED =
      Map.of(
          "paths",
          "a table has one path; load each by itself or, for massmap files, use a glob",
          "__clustering_columns",
          "clusterBy is not supported; a table is clustered by its key",
          PARTITION_BY,
          "only a massmap table has partitions; leave it out",
          TAG,
          "it applies only to writes of a table; to read a tagged version, use versionAsOf",
          VERSION_AS_OF,
          "it applies only to reads of a table; to go back to a version, roll back",
          TIMESTAMP_AS_OF,
          "it applies only to reads of a table; to go back to a version, roll back");

  /** What a catalog records of a named table, and passes along with its options. */
  public static final Set<String> OF_CATALOGS =
      Set.of(
          "provider",
          "owner",
          "location",
          "external",
          "comment",
          "collation",
          "is_managed_location",
          "table_type",
          "transient_lastDdlTime");

  private CaseInsensitiveStringMap values;
  private final List<Problem> problems = new ArrayList<>();

  /** Checks the names. One with a dot in it is a setting: one of ours, or any of Hadoop's. */
  public Options(Map<String, String> given, List<String> names) {
    this.values = new CaseInsensitiveStringMap(asTyped(given));
    List<String> known = Stream.concat(Stream.of(PATH), names.stream()).toList();
    for (String name : new TreeSet<>(asTyped(given).keySet())) {
      if (Settings.hasPrefix(name) && !Settings.exists(name)) {
        problem(name, "there is no such setting; " + Spelling.advice(name, Settings.NAMES));
      } else if (!name.contains(".")
          && !OF_CATALOGS.contains(name)
          && known.stream().noneMatch(name::equalsIgnoreCase)) {
        problem(
            name,
            REFUSED.getOrDefault(name, "there is no such option; " + Spelling.advice(name, known)));
      }
    }
    if (path().isEmpty() && !values.containsKey("paths")) {
      problem(PATH, "it is missing; pass the table's folder to load() or save()");
    }
  }

  /** Returns one set of options on top of another, whatever the letter case of their names. */
  public static Map<String, String> merge(Map<String, String> below, Map<String, String> above) {
    Map<String, String> all = new HashMap<>(asTyped(below));
    all.keySet().removeIf(name -> above.keySet().stream().anyMatch(name::equalsIgnoreCase));
    all.putAll(asTyped(above));
    return all;
  }

  /** The option for some partition columns, if there are any. */
  public static Map<String, String> partitionBy(List<String> columns) {
    return columns.isEmpty()
        ? Map.of()
        : Map.of(
            PARTITION_BY,
            ColumnNames.join(
                columns.stream()
                    .map(name -> name.startsWith("`") ? ColumnNames.unquote(name) : name)
                    .toList()));
  }

  /** The options that would make a table like this one. */
  public static Map<String, String> of(HashManifest manifest) {
    TableDefinition table = manifest.definition();
    Map<String, @Nullable Object> all = new TreeMap<>(partitionBy(table.partitionBy()));
    all.put(KEY, table.key().isEmpty() ? null : ColumnNames.join(table.key()));
    all.put(RANGE, table.hasRange() ? ColumnNames.join(table.range().columns()) : null);
    all.put(PARTS, table.fixedParts() ? table.parts() : null);
    all.put(ON_DUPLICATE, table.onDuplicate().label());
    all.put(ORDER_BY, table.orderBy() == null ? null : ColumnNames.join(List.of(table.orderBy())));
    all.put(HASH_SEED, Long.toUnsignedString(table.hashSeed()));
    all.put(LAYOUT, table.layout().label());
    if (table.layout() == Layout.MASSMAP) {
      all.put(BUCKETS, table.buckets());
      all.put(BUCKET_SIZE_LIMIT, table.bucketSizeLimit());
    }
    all.put(FIELD_NAMES, table.fieldNames());
    all.put(LABEL, manifest.commit().label());
    all.values().removeIf(Objects::isNull);
    return all.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, option -> String.valueOf(option.getValue())));
  }

  /** Spark's map lists its names in lower case, but those of Hadoop settings are case-sensitive. */
  private static Map<String, String> asTyped(Map<String, String> options) {
    return options instanceof CaseInsensitiveStringMap map ? map.asCaseSensitiveMap() : options;
  }

  /** Gives the options that were left out these values, and returns this. */
  public Options withDefaults(Map<String, String> defaults) {
    values = new CaseInsensitiveStringMap(merge(defaults, values));
    return this;
  }

  public Optional<String> path() {
    return text(PATH).filter(path -> !path.isBlank());
  }

  public Map<String, String> hadoopSettings() {
    Map<String, String> settings = new HashMap<>(values.asCaseSensitiveMap());
    settings.keySet().removeIf(name -> !name.contains(".") || Settings.hasPrefix(name));
    return settings;
  }

  /** The {@code spark.massmap.*} settings among these options. */
  public Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>(values.asCaseSensitiveMap());
    settings.keySet().removeIf(name -> !Settings.hasPrefix(name));
    return settings;
  }

  public Optional<String> text(String name) {
    return Optional.ofNullable(values.get(name));
  }

  public Optional<Long> number(String name, long min, long max) {
    return number(name, BigInteger.valueOf(min), BigInteger.valueOf(max));
  }

  /** Returns the 64 bits of an unsigned number. */
  public Optional<Long> unsigned(String name) {
    return number(
        name, BigInteger.ZERO, BigInteger.ONE.shiftLeft(Long.SIZE).subtract(BigInteger.ONE));
  }

  public Optional<Boolean> flag(String name) {
    return choice(name, List.of("true", "false")).map(Boolean::valueOf);
  }

  /** Whether an option is given, as the wanted one of its choices. */
  public boolean is(String name, List<String> choices, String wanted) {
    return choice(name, choices).equals(Optional.of(wanted));
  }

  /** Returns the choice as it is spelled in {@code choices}. */
  public Optional<String> choice(String name, List<String> choices) {
    return text(name)
        .flatMap(
            text -> {
              Optional<String> choice =
                  choices.stream().filter(text.trim()::equalsIgnoreCase).findAny();
              if (choice.isEmpty()) {
                problem(name, "'" + text + "' is not valid; " + Spelling.advice(text, choices));
              }
              return choice;
            });
  }

  public void problem(String name, String detail) {
    problems.add(Problem.of("option '" + name + "'", detail));
  }

  /** The problems so far, as one. */
  public Optional<Problem> problems() {
    return Problem.group("options", problems);
  }

  /** Throws one error with the problems so far and some others, if there are any. */
  public void refuseProblems(String action, List<Problem> others) {
    List<Problem> all = Stream.concat(problems().stream(), others.stream()).toList();
    if (!all.isEmpty()) {
      throw new InvalidInputException(
          new Problem(action + " " + path().orElse("a table"), "", all));
    }
  }

  /** Finds the column that an option names. */
  public Optional<StructField> column(String option, String name, ColumnNames columns) {
    Optional<StructField> column = columns.find(name);
    if (column.isEmpty()) {
      problem(option, columns.notFound(name));
    }
    return column;
  }

  private Optional<Long> number(String name, BigInteger min, BigInteger max) {
    Optional<String> text = text(name);
    Optional<Long> number =
        text.map(String::trim)
            .filter(digits -> digits.matches("[+-]?\\d{1,30}"))
            .map(BigInteger::new)
            .filter(value -> value.compareTo(min) >= 0 && value.compareTo(max) <= 0)
            .map(BigInteger::longValue);
    if (text.isPresent() && number.isEmpty()) {
      problem(name, "'" + text.get() + "' is not a whole number from " + min + " to " + max);
    }
    return number;
  }
}
