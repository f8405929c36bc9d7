package io.massmap.spark.internal.shim;

import java.util.Optional;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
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
  public static Optional<StandIn> standIn(DataType type) {
    return Optional.ofNullable(
        switch (type.getClass().getSimpleName().replace("$", "")) {
          case "TimeType" -> new StandIn(DataTypes.LongType, (row, i) -> row.getLong(i));
          case "VariantType" -> new StandIn(VARIANT, (row, i) -> fields(row.getVariant(i)));
          case "TimestampLTZNanosType" ->
              new StandIn(NANOS, (row, i) -> fields(row.getTimestampLTZNanos(i)));
          case "TimestampNTZNanosType" ->
              new StandIn(NANOS, (row, i) -> fields(row.getTimestampNTZNanos(i)));
          case "GeometryType", "GeographyType" ->
              new StandIn(DataTypes.BinaryType, (row, i) -> row.getBinaryView(i).getBytes());
          default -> null;
        });
  }

  private static InternalRow fields(VariantVal variant) {
    return new GenericInternalRow(new Object[] {variant.getValue(), variant.getMetadata()});
  }

  private static InternalRow fields(TimestampNanosVal time) {
    return new GenericInternalRow(new Object[] {time.epochMicros, time.nanosWithinMicro});
  }
}
