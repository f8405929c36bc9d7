package io.massmap.spark.option;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * The options of one read or write. Asking for one that is invalid records a problem and gives
 * nothing, so that a user sees all the problems at once.
 */
public final class Options {
  public static final String KEY = "key";
  public static final String PARTS = "parts";
  public static final String ON_DUPLICATE = "onDuplicate";
  public static final String ORDER_BY = "orderBy";
  public static final String ON_NULL_KEY = "onNullKey";
  public static final String HASH_SEED = "hashSeed";
  public static final String BUCKETS = "buckets";
  public static final String BUCKET_SIZE_LIMIT = "bucketSizeLimit";
  public static final String FIELD_NAMES = "fieldNames";

  private static final String PATH = "path";

  /** The options of a massmap table. */
  public static final List<String> OF_TABLES =
      List.of(
          KEY,
          PARTS,
          ON_DUPLICATE,
          ORDER_BY,
          ON_NULL_KEY,
          HASH_SEED,
          BUCKETS,
          BUCKET_SIZE_LIMIT,
          FIELD_NAMES);

  /** What Spark passes as options, and why each is refused. */
  private static final Map<String, String> REFUSED =
      Map.of(
          "provider",
              "CREATE TABLE is not supported; use CREATE TEMPORARY VIEW with the option 'path'",
          "paths", "a table has one path; load each by itself, or use a glob",
          "__partition_columns", "partitionBy is not supported; a table is partitioned by its key",
          "__clustering_columns", "clusterBy is not supported; a table is partitioned by its key");

  private final CaseInsensitiveStringMap values;
  private final List<Problem> problems = new ArrayList<>();

  /** Checks the names. One with a dot in it is a Hadoop setting, and passes. */
  public Options(CaseInsensitiveStringMap values, List<String> names) {
    this.values = values;
    List<String> known = Stream.concat(Stream.of(PATH), names.stream()).toList();
    for (String name : new TreeSet<>(values.asCaseSensitiveMap().keySet())) {
      if (REFUSED.containsKey(name)) {
        problem(name, REFUSED.get(name));
      } else if (!name.contains(".")
          && !values.containsKey("provider")
          && known.stream().noneMatch(name::equalsIgnoreCase)) {
        problem(name, "there is no such option; " + Spelling.advice(name, known));
      }
    }
    if (path().isEmpty() && !values.containsKey("paths")) {
      problem(PATH, "it is missing; pass the table's folder to load() or save()");
    }
  }

  public Optional<String> path() {
    return text(PATH).filter(path -> !path.isBlank());
  }

  public Map<String, String> hadoopSettings() {
    Map<String, String> settings = new HashMap<>(values.asCaseSensitiveMap());
    settings.keySet().removeIf(name -> !name.contains("."));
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
