package io.massmap.spark.internal.plan;

import static org.apache.spark.sql.functions.lit;

import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.shim.Sessions;
import io.massmap.spark.internal.shim.SparkTypes;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Concat;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Hex;
import org.apache.spark.sql.catalyst.expressions.LessThan;
import org.apache.spark.sql.catalyst.expressions.LessThanOrEqual;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.StringTranslate;
import org.apache.spark.sql.catalyst.plans.logical.AsOfJoin;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.unsafe.types.UTF8String;
import scala.Option;

/** Builds Spark's as-of join for strings and binaries, which its own method cannot subtract. */
public final class TextAsOfJoin {
  private TextAsOfJoin() {}

  public static boolean isText(DataType type) {
    return type instanceof BinaryType || SparkTypes.isBinaryString(type);
  }

  /**
   * {@code comparison} compares a left column with a right one, by {@code <}, {@code <=}, {@code >}
   * or {@code >=}.
   */
  public static Dataset<Row> of(
      Dataset<Row> left, Dataset<Row> right, Column comparison, Column condition, String joinType) {
    // A join by two constants has Spark resolve the conditions.
    AsOfJoin draft =
        (AsOfJoin)
            Sessions.classic(left)
                .joinAsOf(
                    Sessions.classic(right),
                    lit(0),
                    lit(0),
                    comparison.and(condition),
                    joinType,
                    null,
                    true,
                    "backward")
                .queryExecution()
                .analyzed();
    And both = (And) draft.condition().get();
    return Sessions.dataset(
        left.sparkSession(), ordered(draft, both.left(), Option.apply(both.right())));
  }

  /**
   * Returns a join by two constants with a real comparison, whose second operand is the right
   * side's.
   */
  static AsOfJoin ordered(AsOfJoin draft, Expression comparison, Option<Expression> condition) {
    Expression value = comparison.children().last();
    Expression order =
        comparison instanceof LessThan || comparison instanceof LessThanOrEqual
            ? value
            : reversed(value);
    return (AsOfJoin)
        Plans.copy(
            draft, draft.left(), draft.right(), comparison, condition, draft.joinType(), order);
  }

  /**
   * Text that falls as the value's bytes rise. Its last letter puts a value after the longer ones
   * that begin with it.
   */
  private static Expression reversed(Expression value) {
    return new Concat(
        Scala.seq(
            List.of(
                new StringTranslate(
                    new Hex(value), text("0123456789ABCDEF"), text("FEDCBA9876543210")),
                text("G"))));
  }

  private static Literal text(String value) {
    return new Literal(UTF8String.fromString(value), DataTypes.StringType);
  }
}
