package io.massmap.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.massmap.cli.internal.input.InputException;
import io.massmap.format.internal.rows.Keys;
import io.massmap.format.internal.rows.RowSource;
import io.massmap.format.internal.schema.Field;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keys as a user types them: one value as it is, and several as a JSON array. */
final class TypedKeys {
  private TypedKeys() {}

  /** Returns the rows of each key. */
  static List<List<Map<String, @Nullable Object>>> lookUp(RowSource rows, List<String> keys) {
    return rows.lookUp(keys.stream().map(key -> parse(rows.keyColumns(), key)).toList());
  }

  private static List<@Nullable Object> parse(List<Field> columns, String text) {
    List<?> values = Keys.valuesOf(columns, columns.size() == 1 ? text : array(columns, text));
    List<@Nullable Object> key = new ArrayList<>();
    for (Object value : values) {
      key.add(value == null ? null : Keys.parse(columns.get(key.size()), value.toString()));
    }
    return key;
  }

  /** Numbers stay as they are typed, like everything else. */
  private static List<@Nullable String> array(List<Field> columns, String text) {
    List<@Nullable String> values = new ArrayList<>();
    try (JsonParser json = new JsonFactory().createParser(text)) {
      if (json.nextToken() == JsonToken.START_ARRAY) {
        while (json.nextToken().isScalarValue()) {
          values.add(json.getValueAsString());
        }
      }
      if (json.currentToken() != JsonToken.END_ARRAY || json.nextToken() != null) {
        throw new JsonParseException(json, "no array of values");
      }
      return values;
    } catch (IOException e) {
      throw new InputException(
          "The key has the columns %s, so write it as a JSON array such as '[\"a\", 7]', not as '%s'."
              .formatted(columns.stream().map(Field::name).toList(), text));
    }
  }
}
