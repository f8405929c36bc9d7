package io.massmap.spark.internal.source.foreign;

import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.ValueKind;
import io.massmap.spark.internal.codec.Numbers;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** The transcoders of the types that have nothing inside them. */
final class Scalars {
  private Scalars() {}

  /** Returns a transcoder of values that are not nil, or throws IllegalArgumentException. */
  static Transcoder of(DataType type, RustType rust) {
    if (Numbers.isInteger(type)
        || type instanceof DateType
        || type instanceof TimestampType
        || type instanceof TimestampNTZType) {
      return (in, out) -> out.writeLong(fitted(number(in, rust), type));
    }
    if (type instanceof DecimalType decimal) {
      return (in, out) -> copyDecimal(anyNumber(in, rust), decimal, out);
    }
    if (type instanceof StringType) {
      return rust.isInt128(true) || rust.isInt128(false)
          ? (in, out) -> out.writeString(number(in, rust).toString())
          : Scalars::copyString;
    }
    if (type instanceof BinaryType) {
      return Scalars::copyBytes;
    }
    if (type instanceof BooleanType) {
      return (in, out) -> out.writeBoolean(in.readBoolean());
    }
    if (type instanceof DoubleType) {
      return (in, out) -> out.writeDouble(real(in, type));
    }
    if (type instanceof FloatType) {
      return Scalars::copyFloat;
    }
    if (type instanceof NullType) {
      return (in, out) -> {
        throw new MessagePackException("expected nil");
      };
    }
    throw new IllegalArgumentException("No file of another program holds " + type.sql());
  }

  private static Number number(MessagePackReader in, RustType rust) {
    if (!rust.isInt128(true) && !rust.isInt128(false)) {
      return in.readInteger();
    }
    int start = in.readInt128();
    return rust.isInt128(true)
        ? new BigInteger(in.data(), start, 16)
        : new BigInteger(1, in.data(), start, 16);
  }

  private static Number anyNumber(MessagePackReader in, RustType rust) {
    return switch (in.peekKind()) {
      case FLOAT -> in.readFloat();
      case DOUBLE -> in.readDouble();
      default -> number(in, rust);
    };
  }

  static long fitted(Number number, DataType type) {
    int spare = Long.SIZE - Byte.SIZE * type.defaultSize();
    long value = number.longValue();
    if ((value << spare) >> spare != value
        || (number instanceof BigInteger big && big.bitLength() >= Long.SIZE)) {
      throw misfit(number, type);
    }
    return value;
  }

  /** A float stands for the digits that it prints as, and none of those may be lost. */
  static void copyDecimal(Number number, DecimalType type, MessagePackWriter out) {
    if (!Double.isFinite(number.doubleValue())) {
      throw misfit(number, type);
    }
    BigDecimal value = decimalOf(number);
    BigDecimal scaled = value.setScale(type.scale(), RoundingMode.DOWN);
    if (scaled.compareTo(value) != 0 || scaled.precision() > type.precision()) {
      throw misfit(number, type);
    }
    BigInteger unscaled = scaled.unscaledValue();
    if (type.precision() > Decimal.MAX_LONG_DIGITS()) {
      out.writeInt128(unscaled);
    } else {
      out.writeLong(unscaled.longValue());
    }
  }

  private static BigDecimal decimalOf(Number number) {
    if (number instanceof BigDecimal exact) {
      return exact;
    }
    if (number instanceof Long whole) {
      return new BigDecimal(whole);
    }
    return number instanceof BigInteger big
        ? new BigDecimal(big)
        : new BigDecimal(number.toString());
  }

  private static double real(MessagePackReader in, DataType type) {
    return switch (in.peekKind()) {
      case FLOAT -> in.readFloat();
      case INTEGER -> {
        Number whole = in.readInteger();
        if (new BigDecimal(whole.doubleValue()).compareTo(new BigDecimal(whole.toString())) != 0) {
          throw misfit(whole, type);
        }
        yield whole.doubleValue();
      }
      default -> in.readDouble();
    };
  }

  private static void copyFloat(MessagePackReader in, MessagePackWriter out) {
    if (in.peekKind() == ValueKind.FLOAT) {
      out.writeFloat(in.readFloat());
      return;
    }
    double value = real(in, DataTypes.FloatType);
    if (Double.compare((float) value, value) != 0) {
      throw misfit(value, DataTypes.FloatType);
    }
    out.writeFloat((float) value);
  }

  private static void copyString(MessagePackReader in, MessagePackWriter out) {
    int length = in.readStringHeader();
    int start = in.readPayload(length);
    out.writeStringHeader(length);
    out.writeRaw(in.data(), start, length);
  }

  /** A {@code Vec<u8>} is an array of integers. */
  private static void copyBytes(MessagePackReader in, MessagePackWriter out) {
    if (in.peekKind() != ValueKind.ARRAY) {
      int length = in.readBinaryHeader();
      int start = in.readPayload(length);
      out.writeBinary(Arrays.copyOfRange(in.data(), start, start + length));
      return;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int left = in.readArrayHeader(); left > 0; left--) {
      long element = in.readLong();
      if (element >>> Byte.SIZE != 0) {
        throw new MessagePackException(element + " is not a byte");
      }
      bytes.write((int) element);
    }
    out.writeBinary(bytes.toByteArray());
  }

  private static MessagePackException misfit(Number value, DataType type) {
    return new MessagePackException(value + " is not a value of type " + type.sql());
  }
}
