package io.massmap.format.internal.rows;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.column.ValueType;
import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.IntegerKeys;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.range.Bounds;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.FieldType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns what a caller gives for a key column into what is stored. */
public final class Keys {
  private static final int MAX_DIGITS = 40;

  private Keys() {}

  /** Returns a key as a list with a value for each column. One of one column may be bare. */
  public static List<?> valuesOf(List<Field> columns, @Nullable Object key) {
    List<?> values = key instanceof List<?> list ? list : Collections.singletonList(key);
    if (values.size() != columns.size()) {
      throw new InvalidInputException(
          "key " + PlainValues.describe(key),
          "give one value for each of %s, not %d in all"
              .formatted(columns.stream().map(Field::name).toList(), values.size()));
    }
    return values;
  }

  /** Returns the Java value that some text stands for. Bytes are in hex, and times in ISO 8601. */
  public static Object parse(Field column, String text) {
    KeyField stored = column.type().stored();
    String bare = text.strip();
    if (isFloating(column)) {
      return parseFloating(column, bare);
    }
    if (stored == KeyField.STRING || stored == null) {
      return text;
    }
    try {
      return switch (column.type().kind()) {
        case DECIMAL -> new BigDecimal(bare);
        case DATE -> LocalDate.parse(bare);
        case TIMESTAMP -> OffsetDateTime.parse(bare.replace(' ', 'T')).toInstant();
        case LOCAL_TIMESTAMP -> LocalDateTime.parse(bare.replace(' ', 'T'));
        default ->
            stored == KeyField.BOOL
                ? parseBoolean(bare)
                : stored.bits() == 0 ? parseBytes(bare) : new BigInteger(bare);
      };
    } catch (IllegalArgumentException | DateTimeException e) {
      throw misfit(column, "'" + text + "'", "write it like " + exampleOf(column.type(), stored));
    }
  }

  /**
   * Appends a value as it is stored. Returns false, having written anything, if no stored value can
   * equal it, as when a number is out of range.
   */
  static boolean write(Field column, @Nullable Object value, MessagePackWriter out) {
    Object plain = value == null ? null : plain(column, value);
    KeyField stored = Objects.requireNonNull(column.type().stored());
    if (plain == null || !stored.accepts(plain)) {
      return false;
    }
    stored.write(plain, out);
    return true;
  }

  /**
   * Sets a bound to a point in a range column, rounded to the column's digits. Returns what {@link
   * Bounds#setUnscaled} does.
   */
  static int setBound(Field column, Object point, RoundingMode rounding, Bounds bounds, int i) {
    if (isFloating(column)) {
      bounds.codes[i] = Bounds.codeOf(as(Number.class, column, point).doubleValue());
      return 0;
    }
    FieldType type = column.type();
    if (type.valueType() == ValueType.STRING || type.valueType() == ValueType.BINARY) {
      byte[] bytes =
          type.valueType() == ValueType.STRING
              ? as(String.class, column, point).getBytes(StandardCharsets.UTF_8)
              : as(byte[].class, column, point);
      bounds.setBytes(i, bytes, 0, bytes.length);
      return 0;
    }
    BigDecimal units =
        switch (type.kind()) {
          case DECIMAL -> decimal(column, point).scaleByPowerOfTen(type.scale());
          case TIMESTAMP -> seconds(as(Instant.class, column, point)).scaleByPowerOfTen(6);
          case LOCAL_TIMESTAMP ->
              seconds(as(LocalDateTime.class, column, point).toInstant(ZoneOffset.UTC))
                  .scaleByPowerOfTen(6);
          default -> new BigDecimal(String.valueOf(plain(column, point)));
        };
    // Rounding takes as long as the exponent is far from 0, and beyond these only the sign counts.
    long digits = (long) units.precision() - units.scale();
    BigDecimal tame =
        Math.abs(digits) <= MAX_DIGITS
            ? units
            : BigDecimal.valueOf(units.signum(), digits > 0 ? -MAX_DIGITS : 1);
    return bounds.setUnscaled(i, tame.setScale(0, rounding).unscaledValue());
  }

  private static boolean isFloating(Field column) {
    return column.type().valueType() == ValueType.FLOAT
        || column.type().valueType() == ValueType.DOUBLE;
  }

  private static double parseFloating(Field column, String text) {
    try {
      return column.type().valueType() == ValueType.FLOAT
          ? Float.parseFloat(text)
          : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw misfit(column, "'" + text + "'", "write it like 12.5");
    }
  }

  private static BigDecimal decimal(Field column, Object value) {
    return isInteger(value)
        ? new BigDecimal(value.toString())
        : as(BigDecimal.class, column, value);
  }

  private static boolean isInteger(Object value) {
    return PlainValues.isPrimitiveInteger(value) || value instanceof BigInteger;
  }

  private static BigDecimal seconds(Instant time) {
    return BigDecimal.valueOf(time.getEpochSecond()).add(BigDecimal.valueOf(time.getNano(), 9));
  }

  private static @Nullable Object plain(Field column, Object value) {
    FieldType type = column.type();
    KeyField stored = Objects.requireNonNull(type.stored());

    return switch (type.kind()) {
      case DECIMAL -> unscaled(decimal(column, value), type.scale());
      case DATE -> as(LocalDate.class, column, value).toEpochDay();
      case TIMESTAMP -> micros(as(Instant.class, column, value));
      case LOCAL_TIMESTAMP ->
          micros(as(LocalDateTime.class, column, value).toInstant(ZoneOffset.UTC));
      default ->
          switch (stored) {
            case BOOL -> as(Boolean.class, column, value);
            case STRING -> as(String.class, column, value);
            case BYTE_BUF, BYTE_VEC -> as(byte[].class, column, value);
            default -> isInteger(value) ? value : as(Long.class, column, value);
          };
    };
  }

  private static @Nullable BigInteger micros(Instant time) {
    return unscaled(seconds(time), 6);
  }

  private static @Nullable BigInteger unscaled(BigDecimal number, int scale) {
    BigDecimal shortest = number.stripTrailingZeros();
    boolean fits =
        shortest.scale() <= scale && (long) shortest.precision() - shortest.scale() <= MAX_DIGITS;
    return fits ? shortest.setScale(scale, RoundingMode.UNNECESSARY).unscaledValue() : null;
  }

  private static <T> T as(Class<T> type, Field column, Object value) {
    if (!type.isInstance(value)) {
      throw misfit(column, PlainValues.describeWithClass(value), "give a " + type.getSimpleName());
    }
    return type.cast(value);
  }

  /**
   * Parses hex, with or without the 0x of messages, or the array of numbers that is printed for
   * bytes.
   */
  private static byte[] parseBytes(String text) {
    if (!text.startsWith("[") || !text.endsWith("]")) {
      return HexFormat.of().parseHex(text.replaceFirst("^0[xX]", ""));
    }
    String list = text.substring(1, text.length() - 1);
    String[] numbers = list.isBlank() ? new String[0] : list.split(",", -1);
    byte[] bytes = new byte[numbers.length];
    for (int i = 0; i < bytes.length; i++) {
      int value = Integer.parseInt(numbers[i].strip());
      if (value >>> Byte.SIZE != 0) {
        throw new IllegalArgumentException(numbers[i]);
      }
      bytes[i] = (byte) value;
    }
    return bytes;
  }

  private static boolean parseBoolean(String text) {
    if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw new IllegalArgumentException(text);
    }
    return Boolean.parseBoolean(text);
  }

  private static String exampleOf(FieldType type, KeyField stored) {
    return switch (type.kind()) {
      case DECIMAL -> "12.5";
      case DATE -> "2026-01-31";
      case TIMESTAMP -> "2026-01-31T12:00:00Z";
      case LOCAL_TIMESTAMP -> "2026-01-31T12:00:00";
      default -> stored == KeyField.BOOL ? "true" : stored.bits() == 0 ? "00ff, in hex" : "42";
    };
  }

  private static InvalidInputException misfit(Field column, String value, String wayOut) {
    return new InvalidInputException(
        "key column '" + column.name() + "'",
        "expected %s, found %s; %s".formatted(column.type().name(), value, wayOut));
  }

  /** Adds a key to a batch, unless no stored key can equal it. */
  static boolean add(List<Field> columns, boolean isTuple, List<?> values, EncodedKeys batch) {
    MessagePackWriter out = batch.writer();
    int start = out.size();
    if (isTuple) {
      out.writeArrayHeader(columns.size());
    }
    for (int i = 0; i < columns.size(); i++) {
      if (!write(columns.get(i), values.get(i), out)) {
        out.truncate(start);
        return false;
      }
    }
    batch.endKey();
    return true;
  }

  /** The same for a key that is stored as one integer. */
  static boolean add(Field column, @Nullable Object value, IntegerKeys batch) {
    Object plain = value == null ? null : plain(column, value);
    if (!(plain instanceof Number number)
        || (number instanceof BigInteger big && big.bitLength() >= Long.SIZE)) {
      return false;
    }
    batch.add(number.longValue());
    return true;
  }
}
