package io.massmap.spark;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;

/** Seeded types and values, with the extremes of each type and nulls at every level. */
final class RandomData {
  static final List<String> KEY_TYPES =
      List.of(
          "boolean",
          "tinyint",
          "smallint",
          "int",
          "bigint",
          "decimal(7,2)",
          "decimal(18,4)",
          "decimal(38,6)",
          "date",
          "timestamp",
          "timestamp_ntz",
          "string",
          "binary");

  private static final long MIN_SECOND = Instant.parse("0001-01-01T00:00:00Z").getEpochSecond();
  private static final long MAX_SECOND = Instant.parse("9999-12-31T00:00:00Z").getEpochSecond();

  private final Random random;

  RandomData(long seed) {
    // The first numbers of java.util.Random hardly differ between neighbouring seeds.
    this.random = new Random(new SplittableRandom(seed).nextLong());
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  boolean oneIn(int times) {
    return below(times) == 0;
  }

  <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  DataType keyType() {
    return DataType.fromDDL(pick(KEY_TYPES));
  }

  DataType valueType(int depth) {
    return switch (below(depth == 0 ? 4 : 7)) {
      case 0 -> pick(List.of(DataTypes.FloatType, DataTypes.DoubleType));
      case 4 -> DataTypes.createArrayType(valueType(depth - 1));
      case 5 -> DataTypes.createMapType(DataTypes.StringType, valueType(depth - 1));
      case 6 -> new StructType().add("a", valueType(depth - 1)).add("b", valueType(depth - 1));
      default -> keyType();
    };
  }

  Object valueOrNull(DataType type) {
    return oneIn(6) ? null : value(type);
  }

  Object value(DataType type) {
    if (type instanceof StructType struct) {
      return RowFactory.create(
          Arrays.stream(struct.fields()).map(field -> valueOrNull(field.dataType())).toArray());
    }
    if (type instanceof ArrayType array) {
      return Stream.generate(() -> valueOrNull(array.elementType())).limit(below(5)).toList();
    }
    if (type instanceof MapType map) {
      Map<Object, Object> entries = new LinkedHashMap<>();
      for (int i = below(4); i > 0; i--) {
        entries.put(value(map.keyType()), valueOrNull(map.valueType()));
      }
      return entries;
    }
    if (type instanceof DecimalType decimal) {
      BigInteger limit = BigInteger.TEN.pow(decimal.precision());
      BigInteger digits =
          oneIn(10)
              ? limit.subtract(BigInteger.ONE)
              : new BigInteger(below(130), random).mod(limit);
      return new BigDecimal(oneIn(2) ? digits : digits.negate(), decimal.scale());
    }
    return type instanceof Point.Type ? new Point(below(9), below(9)) : scalar(type.simpleString());
  }

  private Object scalar(String type) {
    return switch (type) {
      case "void" -> null;
      case "boolean" -> oneIn(2);
      case "tinyint" -> (byte) integer(8);
      case "smallint" -> (short) integer(16);
      case "int" -> (int) integer(32);
      case "bigint" -> integer(64);
      case "float" -> oneIn(4) ? pick(List.of(Float.NaN, -0f, 1 / 0f)) : random.nextFloat();
      case "double" -> oneIn(4) ? pick(List.of(Double.NaN, -0d, -1 / 0d)) : random.nextGaussian();
      case "date" -> LocalDate.ofInstant(instant(), ZoneOffset.UTC);
      case "timestamp" -> instant();
      case "timestamp_ntz" -> LocalDateTime.ofInstant(instant(), ZoneOffset.UTC);
      case "interval year to month" -> Period.ofMonths((int) integer(24));
      case "interval day to second" -> Duration.ofNanos(integer(50) * 1000);
      case "string" -> string();
      case "binary" -> bytes();
      default -> throw new IllegalArgumentException(type);
    };
  }

  /** Of any magnitude, since each has an encoding of its own. */
  private long integer(int bits) {
    long any = oneIn(10) ? pick(List.of(Long.MIN_VALUE, Long.MAX_VALUE)) : random.nextLong();
    return any >> (Long.SIZE - bits + (oneIn(2) ? 0 : below(bits)));
  }

  private Instant instant() {
    return Instant.ofEpochSecond(random.nextLong(MIN_SECOND, MAX_SECOND), below(1_000_000) * 1000L);
  }

  private String string() {
    return Stream.generate(() -> pick(List.of("a", "B", "7", " ", "\0", "é", "語", "😀")))
        .limit(length())
        .collect(Collectors.joining());
  }

  private byte[] bytes() {
    byte[] bytes = new byte[length()];
    random.nextBytes(bytes);
    return bytes;
  }

  private int length() {
    return below(oneIn(20) ? 300 : 12);
  }
}
