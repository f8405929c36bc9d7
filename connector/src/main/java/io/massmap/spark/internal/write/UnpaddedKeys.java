package io.massmap.spark.internal.write;

import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.expressions.StringTrimRight;
import org.apache.spark.sql.catalyst.plans.logical.Expand;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Release 0.1.0 stored a DataFrame's CHAR keys without their padding. A write to such a table also
 * deletes each key in that form, so that the old row does not stay beside the new one.
 */
final class UnpaddedKeys {
  private UnpaddedKeys() {}

  /**
   * Returns the rows and their extra deletes, as {@link RowKind#MIXED} describes them.
   *
   * @param unpadded see {@link Constraints#unpadded}
   * @param upsertsReplace whether an upsert is to delete too
   */
  static LogicalPlan addDeletes(
      LogicalPlan rows, RowKind kind, List<String> unpadded, boolean upsertsReplace) {
    List<Attribute> columns = Scala.list(rows.output());
    Expression isDelete =
        kind == RowKind.MIXED
            ? columns.remove(columns.size() - 1)
            : new Literal(kind == RowKind.DELETES, DataTypes.BooleanType);
    List<Expression> original = new ArrayList<>(columns);
    List<Expression> trimmed = new ArrayList<>();
    Expression differs = Literal.FalseLiteral();
    for (Attribute column : columns) {
      Expression value = unpadded.contains(column.name()) ? new StringTrimRight(column) : column;
      trimmed.add(value);
      differs =
          value.equals(column) ? differs : new Or(differs, new Not(new EqualTo(value, column)));
    }
    original.add(isDelete);
    trimmed.add(
        new If(
            upsertsReplace ? differs : new And(differs, isDelete),
            Literal.TrueLiteral(),
            new Literal(null, DataTypes.BooleanType)));

    StructType schema = DataTypeUtils.fromAttributes(Scala.seq(columns));
    List<Attribute> output =
        Scala.list(
            DataTypeUtils.toAttributes(
                schema.add("delete " + UUID.randomUUID(), DataTypes.BooleanType)));
    return new Filter(
        new IsNotNull(output.get(columns.size())),
        new Expand(
            Scala.seq(List.of(Scala.seq(original), Scala.seq(trimmed))), Scala.seq(output), rows));
  }
}
