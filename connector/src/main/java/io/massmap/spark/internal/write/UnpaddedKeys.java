package io.massmap.spark.internal.write;

import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.source.table.Constraints;
import io.massmap.spark.internal.write.task.RowKind;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.StringTrimRight;
import org.apache.spark.sql.catalyst.plans.logical.Expand;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Some tables hold CHAR keys without their padding. A write to such a table also deletes each key
 * in that form, so that the old row does not stay beside the new one.
 */
final class UnpaddedKeys {
  /** Why a statement that would have to find such keys is refused. */
  static final String WAY_OUT =
      "its CHAR keys may lack their padding, as they were stored as STRING or by release 0.1.0; first replace it with its own rows, by save in the mode 'overwrite'";

  private static final int MAX_COMBINED = 6;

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
    original.add(isDelete);
    List<scala.collection.immutable.List<Expression>> forms = new ArrayList<>();
    forms.add(Scala.seq(original));
    for (List<String> trimmed : subsets(unpadded)) {
      forms.add(
          Scala.seq(deleteOf(columns, trimmed, upsertsReplace ? Literal.TrueLiteral() : isDelete)));
    }

    StructType schema = DataTypeUtils.fromAttributes(Scala.seq(columns));
    List<Attribute> output =
        Scala.list(
            DataTypeUtils.toAttributes(
                schema.add("delete " + UUID.randomUUID(), DataTypes.BooleanType)));
    return new Filter(
        new IsNotNull(output.get(columns.size())),
        new Expand(Scala.seq(forms), Scala.seq(output), rows));
  }

  /** A row with some columns trimmed, whose last value is true if it is needed, and else null. */
  private static List<Expression> deleteOf(
      List<Attribute> columns, List<String> trimmed, Expression isWanted) {
    List<Expression> values = new ArrayList<>();
    Expression isNeeded = isWanted;
    for (Attribute column : columns) {
      if (trimmed.contains(column.name())) {
        values.add(new StringTrimRight(column));
        isNeeded = new And(isNeeded, new Not(new EqualTo(new StringTrimRight(column), column)));
      } else {
        values.add(column);
      }
    }
    values.add(new If(isNeeded, Literal.TrueLiteral(), new Literal(null, DataTypes.BooleanType)));
    return values;
  }

  /** Any of the columns may have come padded. Past the limit, the last ones count as one. */
  private static List<List<String>> subsets(List<String> columns) {
    int free = Math.min(columns.size(), MAX_COMBINED);
    return IntStream.range(1, 1 << free)
        .mapToObj(
            bits ->
                IntStream.range(0, columns.size())
                    .filter(i -> (bits & (1 << Math.min(i, free - 1))) != 0)
                    .mapToObj(columns::get)
                    .toList())
        .toList();
  }
}
