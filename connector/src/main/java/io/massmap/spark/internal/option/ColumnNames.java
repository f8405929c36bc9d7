package io.massmap.spark.internal.option;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Finds columns by the names that a user typed, as the session's case sensitivity has it. */
public record ColumnNames(StructType schema, boolean caseSensitive) {
  private static final Pattern COMMA_OUTSIDE_BACKTICKS =
      Pattern.compile(",(?=(?:[^`]*`[^`]*`)*[^`]*$)");

  /** Splits a list at its commas. Backticks protect a name that has commas or outer spaces. */
  public static List<String> split(String list) {
    return Arrays.stream(COMMA_OUTSIDE_BACKTICKS.split(list, -1))
        .map(ColumnNames::unquote)
        .toList();
  }

  /** The reverse of {@link #split}. */
  public static String join(List<String> names) {
    return names.stream()
        .map(name -> name.matches("\\w+") ? name : quote(name))
        .collect(Collectors.joining(","));
  }

  public static String unquote(String name) {
    String bare = name.trim();
    return bare.length() > 1 && bare.startsWith("`") && bare.endsWith("`")
        ? bare.substring(1, bare.length() - 1).replace("``", "`")
        : bare;
  }

  public static String quote(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  public List<StructField> matches(String name) {
    return Arrays.stream(schema.fields())
        .filter(
            field ->
                caseSensitive ? field.name().equals(name) : field.name().equalsIgnoreCase(name))
        .toList();
  }

  /** The columns that any of these names finds, in their order. */
  public ColumnNames only(List<String> names) {
    List<StructField> wanted = names.stream().flatMap(name -> matches(name).stream()).toList();
    return new ColumnNames(
        new StructType(
            Arrays.stream(schema.fields()).filter(wanted::contains).toArray(StructField[]::new)),
        caseSensitive);
  }

  public Optional<StructField> find(String name) {
    return matches(name).stream().findFirst();
  }

  /** What to tell a user whose name {@link #find} does not find. */
  public String notFound(String name) {
    return "there is no column '"
        + name
        + "'; "
        + (name.startsWith("[")
            ? "give columns as one string, such as 'a,b', and not as a list"
            : Spelling.advice(name, List.of(schema.fieldNames())));
  }
}
