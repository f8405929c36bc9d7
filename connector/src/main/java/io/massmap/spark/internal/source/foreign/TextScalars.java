package io.massmap.spark.internal.source.foreign;

import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.ValueKind;
import io.massmap.spark.internal.codec.Numbers;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/** Reads what {@code convert} stores as text: keys, and the values that JSON has no form for. */
final class TextScalars {
  private TextScalars() {}

  /** Returns a transcoder that parses text, and gives any other value to {@code others}. */
  static Transcoder of(DataType type, Transcoder others) {
    Transcoder parser = parser(type);
    if (parser == null) {
      return others;
    }
    return (in, out) -> {
      try {
        (in.peekKind() == ValueKind.STRING ? parser : others).copy(in, out);
      } catch (NumberFormatException | ArithmeticException | DateTimeException e) {
        throw new MessagePackException("some text is not a value of type " + type.sql());
      }
    };
  }

  private static @Nullable Transcoder parser(DataType type) {
    if (type instanceof DecimalType decimal) {
      return (in, out) -> Scalars.copyDecimal(new BigDecimal(in.readString()), decimal, out);
    }
    if (Numbers.isInteger(type)) {
      return (in, out) -> out.writeLong(Scalars.fitted(Long.parseLong(in.readString()), type));
    }
    if (type instanceof DateType) {
      return (in, out) ->
          out.writeLong(Scalars.fitted(LocalDate.parse(in.readString()).toEpochDay(), type));
    }
    if (type instanceof TimestampType || type instanceof TimestampNTZType) {
      return (in, out) -> out.writeLong(DateTimeUtils.instantToMicros(instant(in, type)));
    }
    return null;
  }

  private static Instant instant(MessagePackReader in, DataType type) {
    return type instanceof TimestampType
        ? Instant.parse(in.readString())
        : LocalDateTime.parse(in.readString()).toInstant(ZoneOffset.UTC);
  }
}
