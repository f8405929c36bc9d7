package io.massmap.spark.internal.shim;

import java.util.Arrays;
import java.util.Optional;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.TimestampNanosVal;
import org.apache.spark.unsafe.types.VariantVal;

/** The column types of Spark 4 that Spark 3.5 lacks or treats otherwise. */
public final class SparkTypes {
  private static final StructType VARIANT =
      new StructType().add("value", DataTypes.BinaryType).add("metadata", DataTypes.BinaryType);
  private static final StructType NANOS =
      new StructType().add("micros", DataTypes.LongType).add("nanos", DataTypes.ShortType);

  /** Before Spark 4.2, rows give shapes in other ways. */
  private static final boolean HAS_BINARY_VIEWS =
      Arrays.stream(SpecializedGetters.class.getMethods())
          .anyMatch(method -> method.getName().equals("getBinaryView"));

  private SparkTypes() {}

  /** Whether values of this type are strings that are equal exactly when their bytes are. */
  public static boolean isBinaryString(DataType type) {
    return type instanceof StringType string && string.isUTF8BinaryCollation();
  }

  /** Whether Spark refuses to hand this schema to a {@code CreatableRelationProvider}. */
  public static boolean needsDirectWrite(StructType schema) {
    return false;
  }

  /** Types are told apart by name, since not every Spark 4 has every class. */
  public static Optional<SubstituteType> standIn(DataType type) {
    return Optional.ofNullable(
        switch (type.getClass().getSimpleName().replace("$", "")) {
          case "TimeType" -> new SubstituteType(DataTypes.LongType, (row, i) -> row.getLong(i));
          case "VariantType" -> new SubstituteType(VARIANT, (row, i) -> fields(row.getVariant(i)));
          case "TimestampLTZNanosType" -> new SubstituteType(NANOS, Nanos::withZone);
          case "TimestampNTZNanosType" -> new SubstituteType(NANOS, Nanos::withoutZone);
          case "GeometryType", "GeographyType" ->
              HAS_BINARY_VIEWS
                  ? new SubstituteType(
                      DataTypes.BinaryType, (row, i) -> row.getBinaryView(i).getBytes())
                  : null;
          default -> null;
        });
  }

  private static InternalRow fields(VariantVal variant) {
    return new GenericInternalRow(new Object[] {variant.getValue(), variant.getMetadata()});
  }

  /** Loaded only on a Spark that has these types. */
  private static final class Nanos {
    static Object withZone(SpecializedGetters row, int ordinal) {
      return fields(row.getTimestampLTZNanos(ordinal));
    }

    static Object withoutZone(SpecializedGetters row, int ordinal) {
      return fields(row.getTimestampNTZNanos(ordinal));
    }

    private static InternalRow fields(TimestampNanosVal time) {
      return new GenericInternalRow(new Object[] {time.epochMicros, time.nanosWithinMicro});
    }
  }
}
