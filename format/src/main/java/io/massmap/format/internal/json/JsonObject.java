package io.massmap.format.internal.json;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Typed access to a parsed JSON object. What is missing is an {@link IllegalArgumentException}. */
public final class JsonObject {
  private static final JSON EXACT =
      JSON.std.with(JSON.Feature.USE_BIG_DECIMAL_FOR_FLOATS, JSON.Feature.WRITE_NULL_PROPERTIES);

  private final Map<?, ?> members;
  private final Set<String> read = new HashSet<>();

  public JsonObject(@Nullable Object parsed) {
    this.members = cast(parsed, Map.class, "an object");
  }

  /** Parses an object, with no loss of digits. */
  public static JsonObject parse(byte[] json) throws IOException {
    return new JsonObject(EXACT.anyFrom(json));
  }

  /** Adds what {@link #unreadMembers} gave to an object that is being written. */
  public static void restore(String unreadMembers, Map<String, @Nullable Object> json)
      throws IOException {
    if (!unreadMembers.isEmpty()) {
      EXACT.mapFrom(unreadMembers).forEach(json::putIfAbsent);
    }
  }

  public static IllegalArgumentException invalid(String name) {
    return new IllegalArgumentException("'" + name + "' is missing or invalid");
  }

  public boolean has(String name) {
    return member(name) != null;
  }

  public <T> T get(String name, Class<T> type) {
    return cast(member(name), type, name);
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
    return values(name, JsonObject::number);
  }

  /** An object whose members are all strings. */
  public Map<String, String> texts(String name) {
    return values(name, JsonObject::text);
  }

  public List<JsonObject> objects(String name) {
    return list(name, Object.class).stream().map(JsonObject::new).toList();
  }

  /**
   * The members that nothing has asked for, as a JSON object; the empty string if there are none.
   */
  public String unreadMembers() throws IOException {
    if (read.containsAll(members.keySet())) {
      return "";
    }
    Map<?, ?> unread = new LinkedHashMap<>(members);
    unread.keySet().removeAll(read);
    return EXACT.asString(unread);
  }

  private <T> Map<String, T> values(String name, BiFunction<JsonObject, String, T> value) {
    JsonObject object = new JsonObject(get(name, Map.class));
    return object.members.keySet().stream()
        .map(Object::toString)
        .collect(Collectors.toMap(member -> member, member -> value.apply(object, member)));
  }

  private @Nullable Object member(String name) {
    read.add(name);
    return members.get(name);
  }

  private static <T> T cast(@Nullable Object value, Class<T> type, String name) {
    if (!type.isInstance(value)) {
      throw invalid(name);
    }
    return type.cast(value);
  }
}
