package io.massmap.format.internal.table;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Typed access to a parsed JSON object. What is missing is an {@link IllegalArgumentException}. */
public final class Members {
  private final Map<?, ?> members;

  public Members(@Nullable Object parsed) {
    this.members = cast(parsed, Map.class, "an object");
  }

  static IllegalArgumentException invalid(String name) {
    return new IllegalArgumentException("'" + name + "' is missing or invalid");
  }

  boolean has(String name) {
    return members.get(name) != null;
  }

  public <T> T get(String name, Class<T> type) {
    return cast(members.get(name), type, name);
  }

  public String text(String name) {
    return get(name, String.class);
  }

  long number(String name) {
    return Long.parseLong(get(name, Number.class).toString());
  }

  int integer(String name) {
    return Integer.parseInt(get(name, Number.class).toString());
  }

  <T> List<T> list(String name, Class<T> type) {
    List<?> elements = get(name, List.class);
    return elements.stream().map(element -> cast(element, type, name)).toList();
  }

  /** An object whose members are all whole numbers. */
  Map<String, Long> numbers(String name) {
    Members object = new Members(get(name, Map.class));
    return object.members.keySet().stream()
        .map(Object::toString)
        .collect(Collectors.toMap(member -> member, object::number));
  }

  public List<Members> objects(String name) {
    return list(name, Object.class).stream().map(Members::new).toList();
  }

  private static <T> T cast(@Nullable Object value, Class<T> type, String name) {
    if (!type.isInstance(value)) {
      throw invalid(name);
    }
    return type.cast(value);
  }
}
