package io.massmap.cli.internal.input;

import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The outline of a JSON file that is one object, as an API's {@code {"data": [...]}} is. */
final class JsonWrapper {
  private static final int MAX_DEPTH = 8;

  /** An object with more names is no wrapper, and the rest would only fill the heap. */
  private static final int MAX_NAMES = 1000;

  /** If one of these is empty, another array is more likely to hold errors or links than rows. */
  private static final Pattern USUAL_NAME =
      Pattern.compile("(?i)(.*\\.)?(data|records|rows|items|results|value)");

  private static final Pattern ERRORS = Pattern.compile("(?i)(.*\\.)?(errors|warnings)");

  private final List<String> key;
  private final List<String> arraysOfObjects = new ArrayList<>();
  private final List<String> arraysWithKey = new ArrayList<>();

  /** The outermost member with a usual name that is null, or an array with no objects. */
  private @Nullable Member withoutRows;

  private boolean isOneObject;
  private boolean hasKey;

  private record Member(String path, boolean isArray) {}

  private JsonWrapper(List<String> key) {
    this.key = key;
  }

  /** Returns the member that holds the rows, if the file is an object that is no row itself. */
  static Optional<String> findRows(TextFile file, List<String> key, Consumer<String> notes)
      throws IOException {
    JsonWrapper outline = new JsonWrapper(key);
    JsonFile.read(file, false, outline::scan);
    List<String> found =
        outline.arraysWithKey.isEmpty() && outline.arraysOfObjects.size() == 1 && !outline.hasKey
            ? outline.arraysOfObjects
            : outline.arraysWithKey;
    Member empty = outline.withoutRows;
    if (outline.isOneObject
        && found.isEmpty()
        && !outline.hasKey
        && empty != null
        && empty.isArray) {
      throw new InputException(
          "%s has no field %s, and no rows under '%s'. Check the file, and --key."
              .formatted(file.name(), key, empty.path));
    }
    if (!outline.isOneObject || found.isEmpty()) {
      return Optional.empty();
    }
    if (outline.hasKey) {
      notes.accept(
          "%s is read as one row. If the rows are under '%s', add --records %2$s."
              .formatted(file.name(), found.get(0)));
      return Optional.empty();
    }
    if (found.size() > 1) {
      throw new InputException(
          "%s has rows with %s under each of %s. Choose one with --records."
              .formatted(file.name(), key, Names.show(found)));
    }
    if (empty != null && isLikelier(empty.path, found.get(0))) {
      throw new InputException(
          "%s has no rows under '%s', and some under '%s'. Choose one with --records."
              .formatted(file.name(), empty.path, found.get(0)));
    }
    if (ERRORS.matcher(found.get(0)).matches()) {
      throw new InputException(
          "%s has rows only under '%s', so it looks like an error response. To read them, add --records %2$s."
              .formatted(file.name(), found.get(0)));
    }
    notes.accept(
        "%s: the rows are under '%s', and all other members are skipped."
            .formatted(file.name(), found.get(0)));
    return Optional.of(found.get(0));
  }

  /** Whether a member with a usual name is the likelier place for the rows than another. */
  private static boolean isLikelier(String usual, String other) {
    return depthOf(usual) < depthOf(other)
        || (depthOf(usual) == depthOf(other) && !USUAL_NAME.matcher(other).matches());
  }

  private static long depthOf(String path) {
    return path.chars().filter(character -> character == '.').count();
  }

  private void noteNoRows(String path, boolean isArray) {
    if (USUAL_NAME.matcher(path).matches()
        && (withoutRows == null || depthOf(path) < depthOf(withoutRows.path))) {
      withoutRows = new Member(path, isArray);
    }
  }

  private void scan(JsonFile json) throws IOException {
    if (json.next() == JsonToken.START_OBJECT) {
      hasKey = scanObject(json, "", MAX_DEPTH);
      isOneObject = json.next() == null;
    }
  }

  /** Returns whether the object has the key columns, having searched so many levels inside it. */
  private boolean scanObject(JsonFile json, String prefix, int depth) throws IOException {
    List<String> names = new ArrayList<>();
    while (json.next() != JsonToken.END_OBJECT) {
      String name = json.text();
      if (key.stream().anyMatch(wanted -> Names.areAlike(name, wanted))) {
        names.add(name);
      }
      JsonToken token = json.next();
      if (depth > 0 && token == JsonToken.START_OBJECT) {
        scanObject(json, prefix + name + ".", depth - 1);
      } else if (depth > 0 && token == JsonToken.START_ARRAY && arraysWithKey.size() < MAX_NAMES) {
        scanArray(json, prefix + name);
      } else if (depth > 0 && token == JsonToken.VALUE_NULL) {
        noteNoRows(prefix + name, false);
      } else {
        json.skip();
      }
    }
    return key.stream().allMatch(wanted -> Names.find(names, wanted).isPresent());
  }

  private void scanArray(JsonFile json, String path) throws IOException {
    boolean hasObjects = false;
    boolean hasRows = false;
    for (JsonToken token = json.next(); token != JsonToken.END_ARRAY; token = json.next()) {
      if (token == JsonToken.START_OBJECT && !hasRows) {
        hasObjects = true;
        hasRows = scanObject(json, "", 0);
      } else {
        json.skip();
      }
    }
    if (hasObjects && arraysOfObjects.size() < MAX_NAMES) {
      arraysOfObjects.add(path);
    }
    if (!hasObjects) {
      noteNoRows(path, true);
    }
    if (hasRows) {
      arraysWithKey.add(path);
    }
  }
}
