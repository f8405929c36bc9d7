package io.massmap.format.api;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.msgpack.JsonText;
import io.massmap.format.internal.msgpack.PlainValues;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The values of one row, which stay valid after its table is refreshed or closed.
 *
 * <p>A value is null or a {@code Boolean}, {@code Byte}, {@code Short}, {@code Integer}, {@code
 * Long}, {@code Float}, {@code Double}, {@code BigDecimal}, {@code String} or {@code byte[]}.
 * Dates, times and intervals are those of {@code java.time}. An array is a {@code List}, a map or a
 * struct a {@code Map}, and a vector an array such as {@code float[]}.
 */
public final class Row {
  private final long version;

  /** May make a value anew each time that it is asked for. */
  private final Map<String, @Nullable Object> stored;

  private volatile @Nullable Map<String, @Nullable Object> all;

  Row(long version, Map<String, @Nullable Object> values) {
    this.version = version;
    this.stored = values;
  }

  /** Returns the version of the table that this row is from, or 0 if it is from a file. */
  public long version() {
    return version;
  }

  /** Returns the values by their columns' names, in the order of the columns. */
  public Map<String, @Nullable Object> values() {
    Map<String, @Nullable Object> known = all;
    if (known == null) {
      known = Collections.unmodifiableMap(new LinkedHashMap<>(stored));
      all = known;
    }
    return known;
  }

  /**
   * Returns a column's value, which may be null.
   *
   * @throws InvalidInputException if there is no such column, or its value is of another class
   */
  public <T> @Nullable T get(String column, Class<T> type) {
    Object value = Objects.requireNonNullElse(all, stored).get(column);
    if (value == null && !stored.containsKey(column)) {
      throw new InvalidInputException(
          "column '" + column + "'", "it does not exist; choose from " + stored.keySet());
    }
    if (value != null && !type.isInstance(value)) {
      throw new InvalidInputException(
          "column '" + column + "'",
          "expected %s, found %s; ask for %s"
              .formatted(
                  type.getSimpleName(),
                  PlainValues.describeWithClass(value),
                  value.getClass().getSimpleName()));
    }
    return type.cast(value);
  }

  /**
   * Returns whether the other is a row with the same columns and values, from whatever version.
   * Arrays are compared by content, at any depth. Numbers are compared as their classes do, so NaN
   * equals NaN.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Row row
        && Objects.equals(comparable(values()), comparable(row.values()));
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(comparable(values()));
  }

  /** Returns a copy in which nothing is compared by identity. */
  private static @Nullable Object comparable(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      Map<@Nullable Object, @Nullable Object> copy = new HashMap<>();
      map.forEach((name, member) -> copy.put(comparable(name), comparable(member)));
      return copy;
    }
    if (value instanceof List<?> list) {
      return list.stream().map(Row::comparable).toList();
    }
    return value != null && value.getClass().isArray() ? new ArrayContent(value) : value;
  }

  private record ArrayContent(Object array) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ArrayContent content && Objects.deepEquals(array, content.array);
    }

    @Override
    public int hashCode() {
      return Arrays.deepHashCode(new Object[] {array});
    }
  }

  /** Returns the row as JSON. */
  @Override
  public String toString() {
    return JsonText.of(values());
  }
}
