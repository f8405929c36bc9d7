package io.massmap.format.internal.table;

import io.massmap.format.internal.json.JsonObject;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The statistics of the values that have been written to one column. Rows that were replaced or
 * deleted since still count.
 *
 * @param values how many were not null
 * @param distinct an estimate
 * @param min a {@code Long} as rows store it, or a finite {@code Double}; null for other types, as
 *     is {@code max}
 * @param bytes the total length of the values, if they are strings or binaries
 * @param characters how many every value has, if the column is a CHAR key and they agree; or else 0
 */
public record ColumnSummary(
    long values,
    long distinct,
    @Nullable Number min,
    @Nullable Number max,
    long bytes,
    int characters)
    implements Serializable {
  /** Columns that are mostly distinct are taken to go on so, and others to repeat their values. */
  ColumnSummary plus(ColumnSummary other) {
    boolean grows = 2 * distinct > values && 2 * other.distinct > other.values;
    return plus(other, grows ? distinct + other.distinct : Math.max(distinct, other.distinct));
  }

  /** {@code distinctInBoth} is the number of distinct values in both together. */
  public ColumnSummary plus(ColumnSummary other, long distinctInBoth) {
    if (values == 0 || other.values == 0) {
      return values == 0 ? other : this;
    }
    return new ColumnSummary(
        values + other.values,
        distinctInBoth,
        Stream.of(min, other.min).filter(Objects::nonNull).min(ColumnSummary::compare).orElse(null),
        Stream.of(max, other.max).filter(Objects::nonNull).max(ColumnSummary::compare).orElse(null),
        bytes + other.bytes,
        characters == other.characters ? characters : 0);
  }

  static ColumnSummary read(JsonObject json) {
    return new ColumnSummary(
        json.number("values"),
        json.number("distinct"),
        bound(json, "min"),
        bound(json, "max"),
        json.has("bytes") ? json.number("bytes") : 0,
        json.has("characters") ? json.integer("characters") : 0);
  }

  void write(Map<String, Object> json) {
    json.put("values", values);
    json.put("distinct", distinct);
    if (min != null && max != null) {
      json.put("min", min);
      json.put("max", max);
    }
    if (bytes > 0) {
      json.put("bytes", bytes);
    }
    if (characters > 0) {
      json.put("characters", characters);
    }
  }

  private static @Nullable Number bound(JsonObject json, String name) {
    if (!json.has(name)) {
      return null;
    }
    if (json.get(name, Number.class) instanceof BigDecimal fraction) {
      if (!Double.isFinite(fraction.doubleValue())) {
        throw JsonObject.invalid(name);
      }
      return fraction.doubleValue();
    }
    return json.number(name);
  }

  private static int compare(Number one, Number other) {
    return one instanceof Long
        ? Long.compare(one.longValue(), other.longValue())
        : Double.compare(one.doubleValue(), other.doubleValue());
  }
}
