package io.massmap.spark.internal.procedure;

import io.massmap.format.InvalidInputException;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A procedure for {@code CALL}, on any Spark.
 *
 * @param parameters of which the first is the table's path or name
 * @param result the columns of the one row that it returns
 */
record Procedure(
    String name, String description, List<Parameter> parameters, StructType result, Body body) {
  /**
   * A parameter of a procedure.
   *
   * @param defaultSql null if the argument is required
   */
  record Parameter(String name, DataType type, @Nullable String defaultSql) {
    static Parameter text(String name) {
      return new Parameter(name, DataTypes.StringType, null);
    }

    static Parameter optionalText(String name) {
      return new Parameter(name, DataTypes.StringType, "''");
    }

    /** Spark does not convert between intervals of days and of hours, whose values are alike. */
    boolean isInterval() {
      return type instanceof DayTimeIntervalType;
    }
  }

  /** The work of a procedure. It gets every argument, and none is null. */
  interface Body {
    List<@Nullable Object> call(MaintainedTable table, InternalRow arguments);
  }

  /** Runs the procedure, and returns its row in Spark's internal form. */
  List<@Nullable Object> call(SparkSession spark, InternalRow arguments) {
    for (int i = 0; i < arguments.numFields(); i++) {
      if (arguments.isNullAt(i)) {
        throw new InvalidInputException(
            "argument '" + parameters.get(i).name() + "' of " + name, "it is null; give a value");
      }
    }
    return body
        .call(MaintainedTable.atPathOrNamed(spark, arguments.getString(0)), arguments)
        .stream()
        .map(CatalystTypeConverters::convertToCatalyst)
        .toList();
  }

  /** Spark shows this in its errors about arguments. */
  @Override
  public String toString() {
    return "massmap." + name;
  }
}
