package io.massmap.format.api;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.msgpack.JsonText;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The values of one row, which stay valid after its table has moved on or been closed.
 *
 * <p>A value is null or a {@code Boolean}, {@code Byte}, {@code Short}, {@code Integer}, {@code
 * Long}, {@code Float}, {@code Double}, {@code BigDecimal}, {@code String} or {@code byte[]}.
 * Dates, times and intervals are those of {@code java.time}. An array is a {@code List}, a map or a
 * struct a {@code Map}, and a vector an array such as {@code float[]}.
 */
public final class Row {
  private final long version;
  private final Map<String, @Nullable Object> values;

  Row(long version, Map<String, @Nullable Object> values) {
    this.version = version;
    this.values = Collections.unmodifiableMap(values);
  }

  /** Returns the version of the table that this row is from, or 0 if it is from a file. */
  public long version() {
    return version;
  }

  /** Returns the values by their columns' names, in the order of the columns. */
  public Map<String, @Nullable Object> values() {
    return values;
  }

  /**
   * Returns a column's value, which may be null.
   *
   * @throws InvalidInputException if there is no such column, or its value is of another class
   */
  public <T> @Nullable T get(String column, Class<T> type) {
    if (!values.containsKey(column)) {
      throw new InvalidInputException(
          "column '" + column + "'", "there is none; choose from " + values.keySet());
    }
    Object value = values.get(column);
    if (value != null && !type.isInstance(value)) {
      throw new InvalidInputException(
          "column '" + column + "'",
          "its values are no %s; ask for %s"
              .formatted(type.getSimpleName(), value.getClass().getSimpleName()));
    }
    return type.cast(value);
  }

  /** Returns the row as JSON. */
  @Override
  public String toString() {
    return JsonText.of(values);
  }
}
