package io.massmap.spark.internal.codec;

import io.massmap.format.internal.key.KeyField;
import io.massmap.spark.internal.shim.SparkTypes;
import io.massmap.spark.internal.shim.SubstituteType;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.types.AnsiIntervalType;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.sql.types.YearMonthIntervalType;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of one Spark type.
 *
 * @param vectorType the type of a column vector that can hold them
 * @param children an array's element, a map's key and value, or a struct's fields
 * @param getter for a type that is stored as a plainer one, reads a value as that one
 */
record StoredType(
    Kind kind,
    DataType vectorType,
    List<StoredType> children,
    SubstituteType.@Nullable Getter getter) {

  /** The ways in which a value is read from a row, stored, and put in a vector. */
  enum Kind {
    NULL,
    BOOLEAN,
    BYTE,
    SHORT,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    /** Up to 9 digits, which vectors hold as an int. */
    SMALL_DECIMAL,
    /** Up to 18 digits. */
    DECIMAL,
    WIDE_DECIMAL,
    STRING,
    BINARY,
    ARRAY,
    MAP,
    STRUCT
  }

  /** For a type that {@link #unsupportedWithin} has passed. */
  static StoredType of(DataType type) {
    if (type instanceof UserDefinedType<?> userType) {
      return of(userType.sqlType());
    }
    Optional<SubstituteType> standIn = SparkTypes.standIn(type);
    if (standIn.isPresent()) {
      StoredType plain = of(standIn.get().type());
      return new StoredType(plain.kind, type, plain.children, standIn.get().getter());
    }
    Kind kind =
        kindOf(type).orElseThrow(() -> new IllegalArgumentException("Cannot store " + type));
    List<StoredType> children = childrenOf(type).stream().map(StoredType::of).toList();
    return new StoredType(kind, vectorTypeOf(kind, type, children), children, null);
  }

  /** Returns the first type inside this one, or this one, that cannot be stored. */
  static Optional<DataType> unsupportedWithin(DataType type) {
    if (type instanceof UserDefinedType<?> userType) {
      return unsupportedWithin(userType.sqlType());
    }
    if (kindOf(type).isEmpty() && SparkTypes.standIn(type).isEmpty()) {
      return Optional.of(type);
    }
    return childrenOf(type).stream().flatMap(c -> unsupportedWithin(c).stream()).findFirst();
  }

  /** The key field that values of this type make, if they can be keys. */
  static Optional<KeyField> keyField(DataType type) {
    boolean excluded =
        type instanceof AnsiIntervalType
            || (type instanceof StringType && !SparkTypes.isBinaryString(type));
    return excluded ? Optional.empty() : kindOf(type).map(StoredType::fieldOf);
  }

  /** The Rust type as which the crate can read these values. */
  String rustName(boolean nullable) {
    String name =
        switch (kind) {
          case NULL -> "()";
          case FLOAT -> "f32";
          case DOUBLE -> "f64";
          case ARRAY, MAP, STRUCT -> RowLayout.SELF_DESCRIBING_RUST_TYPE;
          default -> Objects.requireNonNull(fieldOf(kind)).rustName();
        };
    return nullable && kind != Kind.NULL ? "core::option::Option<" + name + ">" : name;
  }

  private static @Nullable KeyField fieldOf(Kind kind) {
    return switch (kind) {
      case BOOLEAN -> KeyField.BOOL;
      case BYTE -> KeyField.I8;
      case SHORT -> KeyField.I16;
      case INT -> KeyField.I32;
      case LONG, SMALL_DECIMAL, DECIMAL -> KeyField.I64;
      case WIDE_DECIMAL -> KeyField.I128;
      case STRING -> KeyField.STRING;
      case BINARY -> KeyField.BYTE_BUF;
      case NULL, FLOAT, DOUBLE, ARRAY, MAP, STRUCT -> null;
    };
  }

  private static final Map<Class<? extends DataType>, Kind> KINDS =
      Map.ofEntries(
          Map.entry(NullType.class, Kind.NULL),
          Map.entry(BooleanType.class, Kind.BOOLEAN),
          Map.entry(ByteType.class, Kind.BYTE),
          Map.entry(ShortType.class, Kind.SHORT),
          Map.entry(IntegerType.class, Kind.INT),
          Map.entry(DateType.class, Kind.INT),
          Map.entry(YearMonthIntervalType.class, Kind.INT),
          Map.entry(LongType.class, Kind.LONG),
          Map.entry(TimestampType.class, Kind.LONG),
          Map.entry(TimestampNTZType.class, Kind.LONG),
          Map.entry(DayTimeIntervalType.class, Kind.LONG),
          Map.entry(FloatType.class, Kind.FLOAT),
          Map.entry(DoubleType.class, Kind.DOUBLE),
          Map.entry(StringType.class, Kind.STRING),
          Map.entry(BinaryType.class, Kind.BINARY),
          Map.entry(ArrayType.class, Kind.ARRAY),
          Map.entry(MapType.class, Kind.MAP),
          Map.entry(StructType.class, Kind.STRUCT));

  private static Optional<Kind> kindOf(DataType type) {
    if (type instanceof DecimalType decimal) {
      return Optional.of(
          decimal.precision() <= Decimal.MAX_INT_DIGITS()
              ? Kind.SMALL_DECIMAL
              : decimal.precision() <= Decimal.MAX_LONG_DIGITS()
                  ? Kind.DECIMAL
                  : Kind.WIDE_DECIMAL);
    }
    return KINDS.entrySet().stream()
        .filter(entry -> entry.getKey().isInstance(type))
        .map(Map.Entry::getValue)
        .findAny();
  }

  static List<DataType> childrenOf(DataType type) {
    if (type instanceof ArrayType array) {
      return List.of(array.elementType());
    }
    if (type instanceof MapType map) {
      return List.of(map.keyType(), map.valueType());
    }
    return type instanceof StructType struct
        ? Arrays.stream(struct.fields()).map(StructField::dataType).toList()
        : List.of();
  }

  /** Not every Spark has vectors for user-defined types, or for the type of a bare NULL. */
  private static DataType vectorTypeOf(Kind kind, DataType type, List<StoredType> children) {
    return switch (kind) {
      case NULL -> DataTypes.BooleanType;
      case ARRAY -> DataTypes.createArrayType(children.get(0).vectorType);
      case MAP -> DataTypes.createMapType(children.get(0).vectorType, children.get(1).vectorType);
      case STRUCT -> {
        StructField[] fields = ((StructType) type).fields().clone();
        Arrays.setAll(
            fields,
            i ->
                new StructField(
                    fields[i].name(), children.get(i).vectorType, true, Metadata.empty()));
        yield new StructType(fields);
      }
      default -> type;
    };
  }
}
