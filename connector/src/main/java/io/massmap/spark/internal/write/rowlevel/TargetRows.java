package io.massmap.spark.internal.write.rowlevel;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.source.table.Constraints;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.objects.AssertNotNull;
import org.apache.spark.sql.catalyst.expressions.objects.StaticInvoke;
import org.apache.spark.sql.catalyst.plans.logical.Assignment;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The version of a table that a statement reads and changes.
 *
 * @param rows has the attributes by which the statement refers to the columns
 * @param writable the same columns, as new rows must fit them
 * @param version null for a named table that has no files yet
 */
public record TargetRows(
    LogicalPlan rows,
    StructType writable,
    TableDefinition definition,
    @Nullable HashManifest version) {
  List<Attribute> columns() {
    return Scala.list(rows.output());
  }

  /** The positions of the columns that identify a row. */
  List<Integer> identity() {
    return Constraints.identity(definition).stream().map(writable::fieldIndex).toList();
  }

  /** Whether the column at a position is in the key, and so never null. */
  boolean isKey(int position) {
    return definition.key().contains(writable.fields()[position].name());
  }

  /** Returns a value for each column, converted as Spark's store assignment does. */
  List<Expression> align(List<Assignment> assignments, boolean isInsert) {
    String policy = SQLConf.STORE_ASSIGNMENT_POLICY().key();
    if (SQLConf.get().getConfString(policy).equalsIgnoreCase("LEGACY")) {
      throw new InvalidInputException(
          "setting '" + policy + "'",
          "LEGACY would turn bad values into nulls; set it to ANSI for this statement");
    }
    List<Attribute> stored = new ArrayList<>();
    Map<ExprId, Expression> asStored = new HashMap<>();
    Map<ExprId, Expression> asRead = new HashMap<>();
    for (Attribute read : columns()) {
      Attribute column = DataTypeUtils.toAttribute(writable.fields()[stored.size()]);
      stored.add(column);
      asStored.put(read.exprId(), column);
      asRead.put(column.exprId(), read);
    }
    List<Assignment> ofStored =
        assignments.stream()
            .map(
                one ->
                    new Assignment(
                        Catalyst.substitute(one.key(), asStored), asWritten(one.value())))
            .toList();
    return Plans.align(stored, ofStored, isInsert).stream()
        .map(value -> Catalyst.substitute(value, asRead))
        .toList();
  }

  /**
   * Below a view or a projection, Spark has converted a value already, by looser rules and to the
   * columns as they are read.
   */
  private static Expression asWritten(Expression value) {
    boolean isConversion =
        value instanceof AssertNotNull
            || (value instanceof Cast cast
                && cast.getTagValue(Cast.BY_TABLE_INSERTION()).isDefined())
            || (value instanceof StaticInvoke call
                && call.functionName().endsWith("WriteSideCheck"));
    return isConversion ? asWritten(value.children().head()) : value;
  }
}
