package io.massmap.spark.internal.shim;

import java.util.Optional;
import org.apache.spark.sql.types.AnsiIntervalType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;

/** The column types of Spark 3.5 that Spark 4 treats otherwise. */
public final class SparkTypes {
  private SparkTypes() {}

  /** Whether values of this type are strings that are equal exactly when their bytes are. */
  public static boolean isBinaryString(DataType type) {
    return type instanceof StringType;
  }

  /** Whether Spark refuses to hand this schema to a {@code CreatableRelationProvider}. */
  public static boolean needsDirectWrite(StructType schema) {
    return schema.existsRecursively(type -> type instanceof AnsiIntervalType);
  }

  /** Every type of Spark 3.5 that can be stored is stored as itself. */
  public static Optional<SubstituteType> standIn(DataType type) {
    return Optional.empty();
  }
}
