package io.massmap.spark.internal.write.schema;

import io.massmap.format.Problem;
import io.massmap.format.internal.Limits;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.option.ColumnNames;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.apache.spark.sql.types.StructField;

/** Finds the columns of an input that cannot be written. */
public final class SchemaCheck {
  private SchemaCheck() {}

  public static List<Problem> ofInput(ColumnNames input) {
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

  private static Problem problem(StructField field, String detail) {
    return Problem.of("column '" + field.name() + "'", detail);
  }
}
