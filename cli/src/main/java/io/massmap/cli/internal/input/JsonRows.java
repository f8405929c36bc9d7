package io.massmap.cli.internal.input;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The objects of a JSON file as rows: those of an array, or one after another.
 *
 * @param member the array inside each of those that holds the real rows, as in {@code result.data}
 */
record JsonRows(TextFile file, List<String> key, @Nullable String member) implements RowFile {
  @Override
  public String name() {
    return file.name();
  }

  @Override
  public ColumnType rowType(DoubleConsumer progress) throws IOException {
    ColumnType type = new ColumnType();
    read(type::addRow, note -> {}, progress);
    key.forEach(type::declareField);
    return type;
  }

  @Override
  public void read(InputRow.Sink rows, Consumer<String> notes, DoubleConsumer progress)
      throws IOException {
    AtomicBoolean isFound = new AtomicBoolean();
    JsonFile.Reading row = json -> rows.accept(row(json));
    JsonFile.Reading wrapper =
        json -> {
          long line = json.line();
          isFound.set(false);
          descend(json, "", row, isFound);
          if (!isFound.get()) {
            throw new InputException(
                file, line, "there is no array '" + member + "' here. Check --records.");
          }
        };
    JsonFile.read(
        file.reporting(progress),
        false,
        json -> {
          JsonFile.Reading outermost = member == null ? row : wrapper;
          for (JsonToken token = json.next(); token != null; token = json.next()) {
            if (token == JsonToken.START_ARRAY) {
              readArray(json, outermost);
            } else {
              readObject(json, token, outermost);
            }
          }
        });
  }

  private void descend(JsonFile json, String prefix, JsonFile.Reading row, AtomicBoolean isFound)
      throws IOException {
    while (json.next() != JsonToken.END_OBJECT) {
      String path = prefix + json.text();
      JsonToken token = json.next();
      if (token == JsonToken.START_ARRAY && path.equals(member)) {
        isFound.set(true);
        readArray(json, row);
      } else if (token == JsonToken.START_OBJECT && String.valueOf(member).startsWith(path + ".")) {
        descend(json, path + ".", row, isFound);
      } else {
        json.skip();
      }
    }
  }

  private static void readArray(JsonFile json, JsonFile.Reading object) throws IOException {
    for (JsonToken token = json.next(); token != JsonToken.END_ARRAY; token = json.next()) {
      readObject(json, token, object);
    }
  }

  private static void readObject(JsonFile json, @Nullable JsonToken token, JsonFile.Reading object)
      throws IOException {
    if (token != JsonToken.START_OBJECT) {
      throw json.refusal("expected a JSON object for each row, found " + json.text());
    }
    object.from(json);
  }

  private InputRow row(JsonFile json) throws IOException {
    long line = json.line();
    Map<String, @Nullable Object> fields = json.members(1);
    if (fields.keySet().containsAll(key)) {
      return new InputRow(line, fields);
    }
    // Rows may spell a key's name in several ways, and it is still one column.
    Map<String, String> wanted = new LinkedHashMap<>();
    key.forEach(name -> Names.find(fields.keySet(), name).ifPresent(as -> wanted.put(as, name)));
    Map<String, @Nullable Object> renamed = new LinkedHashMap<>();
    fields.forEach((name, value) -> renamed.put(wanted.getOrDefault(name, name), value));
    return new InputRow(line, renamed);
  }
}
