package io.massmap.spark.internal.write;

import io.massmap.format.Problem;
import io.massmap.format.internal.Limits;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.option.ColumnNames;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Finds the columns of an input that cannot be written. */
final class SchemaCheck {
  private SchemaCheck() {}

  static List<Problem> ofInput(ColumnNames input) {
    List<Problem> problems = new ArrayList<>();
    for (StructField field : input.schema().fields()) {
      if (input.matches(field.name()).size() > 1) {
        problems.add(problem(field, "several columns have this name; rename all but one"));
      }
      if (RowLayout.depthOf(field.dataType()) >= Limits.MAX_DEPTH) {
        String detail =
            "with its row it is nested more than %d deep, which is the limit; flatten it";
        problems.add(problem(field, detail.formatted(Limits.MAX_DEPTH)));
      }
      RowLayout.unsupportedWithin(field.dataType())
          .map(type -> "values of type " + type.sql() + " cannot be stored; cast or drop it")
          .ifPresent(detail -> problems.add(problem(field, detail)));
    }
    return new ArrayList<>(new LinkedHashSet<>(problems));
  }

  /** Lists every difference from the table that the input is to be appended to. */
  static List<Problem> against(StructType table, ColumnNames input) {
    List<Problem> problems = new ArrayList<>();
    for (StructField stored : table.fields()) {
      Optional<DataType> given = input.find(stored.name()).map(StructField::dataType);
      if (given.isEmpty()) {
        problems.add(problem(stored, "the table has it and the new rows do not; add it"));
      } else if (!DataType.equalsIgnoreNullability(given.get(), stored.dataType())) {
        String detail =
            "it is %s in the table and %s in the new rows; "
                + (stored.dataType().sql().contains("STRUCT<")
                    ? "convert them with to(table.schema()), which unlike a cast pairs fields by name"
                    : "cast it");
        problems.add(problem(stored, detail.formatted(stored.dataType().sql(), given.get().sql())));
      }
    }
    ColumnNames stored = new ColumnNames(table, input.caseSensitive());
    for (StructField field : input.schema().fields()) {
      if (stored.find(field.name()).isEmpty()) {
        problems.add(problem(field, "in the table " + stored.notFound(field.name())));
      }
    }
    return problems;
  }

  private static Problem problem(StructField field, String detail) {
    return Problem.of("column '" + field.name() + "'", detail);
  }
}
