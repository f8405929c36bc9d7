package io.massmap.cli.internal.input;

import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The Spark type of a column or a row, learned from what a file declares and from its values. It
 * never loses a digit: values that no other type holds exactly make it a string.
 */
public final class ColumnType {
  public static final int MAX_DECIMAL_DIGITS = NumberType.MAX_DECIMAL_DIGITS;

  private static final String UNKNOWN = "";
  private static final String STRING = "string";
  private static final String NUMBER = "number";
  private static final String ARRAY = "array";
  private static final String MAP = "map";
  private static final String STRUCT = "struct";

  /** Objects with more names than this are dictionaries, whose names are data. */
  private static final int MAX_FIELDS = 1000;

  private final Map<String, ColumnType> fields = new LinkedHashMap<>();
  private final NumberType numbers = new NumberType();
  private @Nullable ColumnType element;
  private String kind = UNKNOWN;

  /**
   * Declares a scalar type. Two different ones widen to string.
   *
   * @param name the type in Spark's JSON notation
   */
  public void declare(String name) {
    kind = kind.equals(UNKNOWN) || kind.equals(name) ? name : STRING;
  }

  /** Returns the type of the elements. */
  public ColumnType declareArray() {
    declare(ARRAY);
    return element();
  }

  /** Returns the type of the values. The keys are strings. */
  public ColumnType declareMap() {
    declare(MAP);
    return element();
  }

  /** Returns the type of the field. */
  public ColumnType declareField(String name) {
    declare(STRUCT);
    return fields.computeIfAbsent(name, unused -> new ColumnType());
  }

  /** Widens this struct to hold a row. */
  public void addRow(InputRow row) {
    row.fields().forEach((name, value) -> declareField(name).add(value));
  }

  private void add(@Nullable Object value) {
    if (value == null || kind.equals(STRING)) {
      return;
    }
    if (value instanceof JsonNumber number) {
      numbers.add(number);
      // pandas writes NaN for a missing value of any type.
      if (!number.isNaN()) {
        declare(NUMBER);
      }
    } else if (value instanceof String || hasNanoseconds(value)) {
      declare(STRING);
    } else if (value instanceof Boolean) {
      declare("boolean");
    } else if (value instanceof List<?> elements) {
      ColumnType type = declareArray();
      elements.forEach(type::add);
    } else if (value instanceof Map<?, ?> members && kind.equals(MAP)) {
      members.values().forEach(element()::add);
    } else if (value instanceof Map<?, ?> members) {
      declare(STRUCT);
      members.forEach((name, member) -> declareField((String) name).add(member));
      if (fields.size() > MAX_FIELDS) {
        declare(STRING);
        fields.clear();
      }
    }
  }

  /** The types of a struct's fields, in the order of the file. */
  public Map<String, ColumnType> fields() {
    return fields;
  }

  /** Whether equal values are always spelled alike, so that their text can stand for them. */
  public boolean hasOneSpelling() {
    return kind.equals(NUMBER)
        ? numbers.areIntegers()
        : kind.matches("byte|short|integer|long|date|decimal.*");
  }

  /** Returns Spark's JSON notation, as strings, lists and maps. */
  public Object notation() {
    if (isNumber()) {
      return numbers.name();
    }
    if (isText()) {
      return STRING;
    }
    return switch (kind) {
      case ARRAY ->
          object("type", ARRAY, "elementType", element().notation(), "containsNull", true);
      case MAP ->
          object(
              "type",
              MAP,
              "keyType",
              STRING,
              "valueType",
              element().notation(),
              "valueContainsNull",
              true);
      case STRUCT -> {
        Map<String, Object> types = new LinkedHashMap<>();
        fields.forEach((name, type) -> types.put(name, type.notation()));
        yield structNotation(types);
      }
      default -> kind;
    };
  }

  /**
   * Returns a struct type in Spark's JSON notation.
   *
   * @param fields the notation of each field, by name
   */
  public static Object structNotation(Map<String, Object> fields) {
    return object(
        "type",
        STRUCT,
        "fields",
        fields.entrySet().stream()
            .map(
                field -> object("name", field.getKey(), "type", field.getValue(), "nullable", true))
            .toList());
  }

  /** Returns the fields of a row or a struct as values of this struct's types. */
  public Map<String, @Nullable Object> conformFields(Map<?, ?> members) {
    Map<String, @Nullable Object> conformed = new LinkedHashMap<>();
    members.forEach(
        (name, member) -> {
          ColumnType type = kind.equals(MAP) ? element() : fields.get(name);
          conformed.put((String) name, Objects.requireNonNull(type).conform(member));
        });
    return conformed;
  }

  private @Nullable Object conform(@Nullable Object value) {
    if (value instanceof JsonNumber number && isNumber()) {
      return numbers.conform(number);
    }
    if (value == null || (value instanceof JsonNumber number && number.isNaN())) {
      return null;
    }
    if (isText()) {
      return ValueText.of(value);
    }
    if (value instanceof List<?> elements) {
      List<@Nullable Object> conformed = new ArrayList<>();
      elements.forEach(each -> conformed.add(element().conform(each)));
      return conformed;
    }
    return value instanceof Map<?, ?> members ? conformFields(members) : value;
  }

  /** NaN alone declares no kind, but is a number if nothing else is there. */
  private boolean isNumber() {
    return kind.equals(NUMBER) || (kind.equals(UNKNOWN) && !numbers.areIntegers());
  }

  /** Spark cannot store a struct with no fields. */
  private boolean isText() {
    return kind.equals(STRING) || kind.equals(UNKNOWN) || (kind.equals(STRUCT) && fields.isEmpty());
  }

  private ColumnType element() {
    if (element == null) {
      element = new ColumnType();
    }
    return element;
  }

  /** Spark's timestamps end at microseconds. */
  private static boolean hasNanoseconds(Object value) {
    return value instanceof Temporal time
        && time.isSupported(ChronoField.NANO_OF_SECOND)
        && time.get(ChronoField.NANO_OF_SECOND) % 1000 != 0;
  }

  private static Map<Object, Object> object(Object... namesAndValues) {
    Map<Object, Object> members = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      members.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return members;
  }
}
