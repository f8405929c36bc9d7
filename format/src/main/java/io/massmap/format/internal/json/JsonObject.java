package io.massmap.format.internal.json;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Typed access to a parsed JSON object. What is missing is an {@link IllegalArgumentException}. */
public final class JsonObject {
  private final Map<?, ?> members;

  public JsonObject(@Nullable Object parsed) {
    this.members = cast(parsed, Map.class, "an object");
  }

  public static IllegalArgumentException invalid(String name) {
    return new IllegalArgumentException("'" + name + "' is missing or invalid");
  }

  public boolean has(String name) {
    return members.get(name) != null;
  }

  public <T> T get(String name, Class<T> type) {
    return cast(members.get(name), type, name);
  }

  public String text(String name) {
    return get(name, String.class);
  }

  public long number(String name) {
    return Long.parseLong(get(name, Number.class).toString());
  }

  public int integer(String name) {
    return Integer.parseInt(get(name, Number.class).toString());
  }

  public <T> List<T> list(String name, Class<T> type) {
    List<?> elements = get(name, List.class);
    return elements.stream().map(element -> cast(element, type, name)).toList();
  }

  /** An object whose members are all whole numbers. */
  public Map<String, Long> numbers(String name) {
    JsonObject object = new JsonObject(get(name, Map.class));
    return object.members.keySet().stream()
        .map(Object::toString)
        .collect(Collectors.toMap(member -> member, object::number));
  }

  public List<JsonObject> objects(String name) {
    return list(name, Object.class).stream().map(JsonObject::new).toList();
  }

  private static <T> T cast(@Nullable Object value, Class<T> type, String name) {
    if (!type.isInstance(value)) {
      throw invalid(name);
    }
    return type.cast(value);
  }
}
