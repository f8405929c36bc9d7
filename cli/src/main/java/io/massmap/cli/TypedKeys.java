package io.massmap.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.massmap.cli.internal.input.InputException;
import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.rows.Keys;
import io.massmap.format.internal.rows.RowSource;
import io.massmap.format.internal.rows.TableRows;
import io.massmap.format.internal.schema.Field;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keys as a user types them: one value as it is, and several as a JSON array. In a range table the
 * last value is a point.
 */
final class TypedKeys {
  private TypedKeys() {}

  /** Returns the rows of each key. */
  static List<List<Map<String, @Nullable Object>>> lookUp(RowSource rows, List<String> keys) {
    boolean hasPoint = rows instanceof TableRows table && table.manifest().definition().hasRange();
    return rows.lookUp(keys.stream().map(key -> parse(rows.keyColumns(), hasPoint, key)).toList());
  }

  private static List<@Nullable Object> parse(List<Field> columns, boolean hasPoint, String text) {
    List<@Nullable String> values = columns.size() == 1 ? List.of(text) : array(text);
    if (values.size() != columns.size()) {
      throw new InputException(
          "Expected a JSON array with %s, such as '[\"a\", 7]', found '%s'."
              .formatted(describe(columns, hasPoint), text));
    }
    List<@Nullable Object> key = new ArrayList<>();
    for (String value : values) {
      boolean isPoint = hasPoint && key.size() == columns.size() - 1;
      key.add(value == null ? null : parseValue(columns.get(key.size()), isPoint, value));
    }
    return key;
  }

  private static Object parseValue(Field column, boolean isPoint, String text) {
    try {
      return Keys.parse(column, text);
    } catch (InvalidInputException e) {
      throw isPoint
          ? new InvalidInputException(
              "point for column '" + column.name() + "'", e.problem().detail())
          : e;
    }
  }

  private static String describe(List<Field> columns, boolean hasPoint) {
    List<String> names = columns.stream().map(Field::name).toList();
    int last = names.size() - 1;
    return hasPoint
        ? "the key %s and then a point for '%s'".formatted(names.subList(0, last), names.get(last))
        : "a value for each of the key columns " + names;
  }

  /** Returns no values unless the text is an array of scalars. Numbers stay as they are typed. */
  private static List<@Nullable String> array(String text) {
    List<@Nullable String> values = new ArrayList<>();
    try (JsonParser json = new JsonFactory().createParser(text)) {
      if (json.nextToken() == JsonToken.START_ARRAY) {
        while (json.nextToken().isScalarValue()) {
          values.add(json.getValueAsString());
        }
      }
      return json.currentToken() == JsonToken.END_ARRAY && json.nextToken() == null
          ? values
          : List.of();
    } catch (IOException e) {
      return List.of();
    }
  }
}
