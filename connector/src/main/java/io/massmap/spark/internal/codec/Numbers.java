package io.massmap.spark.internal.codec;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.vector.ElementType;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegralType;

/** Spark's numbers of a fixed width, as flat files hold them. */
public final class Numbers {
  private static final Map<DataType, ElementType> ELEMENTS =
      Map.of(
          DataTypes.ByteType, ElementType.BYTE,
          DataTypes.ShortType, ElementType.SHORT,
          DataTypes.IntegerType, ElementType.INT,
          DataTypes.LongType, ElementType.LONG,
          DataTypes.FloatType, ElementType.FLOAT,
          DataTypes.DoubleType, ElementType.DOUBLE);

  private Numbers() {}

  public static Optional<ElementType> elementOf(DataType type) {
    return Optional.ofNullable(ELEMENTS.get(type));
  }

  /** The narrowest Spark type that holds every element of a type. */
  public static DataType typeOf(ElementType element) {
    return switch (element) {
      case BYTE -> DataTypes.ByteType;
      case UBYTE, SHORT -> DataTypes.ShortType;
      case INT -> DataTypes.IntegerType;
      case LONG -> DataTypes.LongType;
      case HALF, FLOAT -> DataTypes.FloatType;
      case DOUBLE -> DataTypes.DoubleType;
    };
  }

  public static boolean isInteger(DataType type) {
    return type instanceof IntegralType;
  }

  /** Returns a value that is not null: an integer as itself, and any other number as its bits. */
  public static long bits(SpecializedGetters row, int ordinal, ElementType type) {
    return switch (type) {
      case BYTE -> row.getByte(ordinal);
      case UBYTE, SHORT -> row.getShort(ordinal);
      case INT -> row.getInt(ordinal);
      case LONG -> row.getLong(ordinal);
      case HALF, FLOAT -> Float.floatToRawIntBits(row.getFloat(ordinal));
      case DOUBLE -> Double.doubleToRawLongBits(row.getDouble(ordinal));
    };
  }

  /** Stores the low {@code width} bytes of a number, little-endian. */
  public static void put(long bits, int width, byte[] target, int at) {
    switch (width) {
      case Long.BYTES -> Words.putLong(target, at, bits);
      case Integer.BYTES -> Words.putInt(target, at, (int) bits);
      default -> {
        target[at + width - 1] = (byte) (bits >> 8);
        target[at] = (byte) bits;
      }
    }
  }
}
