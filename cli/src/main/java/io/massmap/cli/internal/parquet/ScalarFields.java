package io.massmap.cli.internal.parquet;

import io.massmap.cli.internal.input.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** Makes the readers of one file's fields that have nothing inside them. */
final class ScalarFields {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  /** From these on, the calendar of Spark 2 agrees with ISO 8601. */
  private static final LocalDate FIRST_SAFE_DATE = LocalDate.of(1582, 10, 15);

  private static final Instant FIRST_SAFE_TIME = Instant.parse("1900-01-01T00:00:00Z");

  private final boolean hasOldDates;
  private final boolean hasOldInt96;

  /** A reader, and the name in Spark's JSON notation of the type that it gives. */
  private record Scalar(String type, FieldReader reader) {}

  ScalarFields(Map<String, String> metadata) {
    boolean isOldSpark = metadata.getOrDefault("org.apache.spark.version", "").startsWith("2.");
    this.hasOldDates = isOldSpark || metadata.containsKey("org.apache.spark.legacyDateTime");
    this.hasOldInt96 = isOldSpark || metadata.containsKey("org.apache.spark.legacyINT96");
  }

  FieldReader of(PrimitiveType field, ColumnType type) {
    Scalar scalar = scalar(field);
    type.declare(scalar.type);
    return scalar.reader;
  }

  private Scalar scalar(PrimitiveType field) {
    LogicalTypeAnnotation annotation = field.getLogicalTypeAnnotation();
    if (annotation instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal(field, decimal);
    }
    if (annotation instanceof IntLogicalTypeAnnotation integer) {
      return integer(field, integer);
    }
    if (annotation instanceof DateLogicalTypeAnnotation) {
      return fromInteger("date", field, this::date);
    }
    if (annotation instanceof TimestampLogicalTypeAnnotation timestamp) {
      return timestamp(field, timestamp);
    }
    if (annotation instanceof TimeLogicalTypeAnnotation time) {
      ChronoUnit unit = ChronoUnit.valueOf(time.getUnit().name());
      return fromInteger(
          "string",
          field,
          count -> DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(count, unit)));
    }
    // By name, since the library in Spark 3.5 lacks a class for some.
    return switch (String.valueOf(annotation)) {
      case "STRING", "ENUM", "JSON" -> text(field);
      case "UUID" -> fromBytes("string", ScalarFields::uuid);
      case "FLOAT16" -> fromBytes("float", ScalarFields::half);
      default -> unannotated(field);
    };
  }

  private Scalar unannotated(PrimitiveType field) {
    return switch (field.getPrimitiveTypeName()) {
      case BOOLEAN -> new Scalar("boolean", (group, at, i) -> group.getBoolean(at, i));
      case INT32 -> fromInteger("integer", field, Long::valueOf);
      case INT64 -> fromInteger("long", field, Long::valueOf);
      case FLOAT -> new Scalar("float", (group, at, i) -> group.getFloat(at, i));
      case DOUBLE -> new Scalar("double", (group, at, i) -> group.getDouble(at, i));
      case INT96 -> new Scalar("timestamp", (group, at, i) -> int96(group.getInt96(at, i)));
      case BINARY, FIXED_LEN_BYTE_ARRAY -> fromBytes("binary", Binary::getBytes);
    };
  }

  private static Scalar decimal(PrimitiveType field, DecimalLogicalTypeAnnotation decimal) {
    int scale = decimal.getScale();
    String type =
        decimal.getPrecision() > ColumnType.MAX_DECIMAL_DIGITS
            ? "string"
            : "decimal(" + decimal.getPrecision() + "," + scale + ")";
    return switch (field.getPrimitiveTypeName()) {
      case INT32, INT64 -> fromInteger(type, field, digits -> BigDecimal.valueOf(digits, scale));
      default -> fromBytes(type, bytes -> new BigDecimal(new BigInteger(bytes.getBytes()), scale));
    };
  }

  /** An unsigned integer takes the next wider type. */
  private static Scalar integer(PrimitiveType field, IntLogicalTypeAnnotation integer) {
    int bits = integer.getBitWidth();
    if (!integer.isSigned() && bits == Long.SIZE) {
      return fromInteger(
          "decimal(20,0)", field, value -> new BigInteger(Long.toUnsignedString(value)));
    }
    String type =
        switch (integer.isSigned() ? bits : 2 * bits) {
          case Byte.SIZE -> "byte";
          case Short.SIZE -> "short";
          case Integer.SIZE -> "integer";
          default -> "long";
        };
    long mask = integer.isSigned() ? -1 : (1L << bits) - 1;
    return fromInteger(type, field, value -> value & mask);
  }

  private Scalar timestamp(PrimitiveType field, TimestampLogicalTypeAnnotation timestamp) {
    ChronoUnit unit = ChronoUnit.valueOf(timestamp.getUnit().name());
    return timestamp.isAdjustedToUTC()
        ? fromInteger(
            "timestamp", field, count -> checked(Instant.EPOCH.plus(count, unit), hasOldDates))
        : fromInteger(
            "timestamp_ntz",
            field,
            count -> LocalDateTime.ofInstant(Instant.EPOCH.plus(count, unit), ZoneOffset.UTC));
  }

  private LocalDate date(long days) {
    LocalDate date = LocalDate.ofEpochDay(days);
    if (hasOldDates && date.isBefore(FIRST_SAFE_DATE)) {
      throw oldCalendar(date);
    }
    return date;
  }

  /** The nanoseconds of a day, and then the day's Julian number. */
  private Instant int96(Binary bytes) {
    ByteBuffer in = bytes.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    Instant inTheDay = Instant.EPOCH.plusNanos(in.getLong());
    return checked(inTheDay.plus(in.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS), hasOldInt96);
  }

  private static Instant checked(Instant time, boolean hasOldCalendar) {
    if (hasOldCalendar && time.isBefore(FIRST_SAFE_TIME)) {
      throw oldCalendar(time);
    }
    return time;
  }

  private static UnreadableValueException oldCalendar(Object value) {
    return new UnreadableValueException(
        value
            + " uses the legacy calendar of Spark 2, and may be off by days. Write the file again with the rebase mode CORRECTED.");
  }

  private static Scalar text(PrimitiveType field) {
    CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    return fromBytes(
        "string",
        bytes -> {
          try {
            return utf8.decode(bytes.toByteBuffer()).toString();
          } catch (CharacterCodingException e) {
            throw new UnreadableValueException(
                "the string in '" + field.getName() + "' is not UTF-8. Store it as binary.");
          }
        });
  }

  private static String uuid(Binary bytes) {
    ByteBuffer in = bytes.toByteBuffer().order(ByteOrder.BIG_ENDIAN);
    return new UUID(in.getLong(), in.getLong()).toString();
  }

  private static float half(Binary bytes) {
    short bits = bytes.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN).getShort();
    int exponent = bits >> 10 & 0x1f;
    int fraction = bits & 0x3ff;
    float size =
        switch (exponent) {
          case 0 -> Math.scalb((float) fraction, -24);
          case 0x1f -> fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
          default -> Math.scalb((float) (0x400 | fraction), exponent - 25);
        };
    return bits < 0 ? -size : size;
  }

  private static Scalar fromInteger(String type, PrimitiveType field, LongFunction<Object> value) {
    return new Scalar(
        type,
        field.getPrimitiveTypeName() == PrimitiveTypeName.INT32
            ? (group, at, i) -> value.apply(group.getInteger(at, i))
            : (group, at, i) -> value.apply(group.getLong(at, i)));
  }

  private static Scalar fromBytes(String type, Function<Binary, Object> value) {
    return new Scalar(type, (group, at, i) -> value.apply(group.getBinary(at, i)));
  }
}
