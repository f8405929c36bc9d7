package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BinaryArithmetic;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.CaseWhen;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.Concat;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.HashExpression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.In;
import org.apache.spark.sql.catalyst.expressions.InSet;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Length;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Md5;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.expressions.Pmod;
import org.apache.spark.sql.catalyst.expressions.Remainder;
import org.apache.spark.sql.catalyst.expressions.String2StringExpression;
import org.apache.spark.sql.catalyst.expressions.Substring;

/** An analysis of which expressions can fail on a row. Any that is not known here is taken to. */
final class Fallibility {
  private static final List<Class<?>> SAFE =
      List.of(
          Attribute.class,
          Literal.class,
          Alias.class,
          And.class,
          Or.class,
          Not.class,
          IsNull.class,
          IsNotNull.class,
          BinaryComparison.class,
          In.class,
          InSet.class,
          If.class,
          CaseWhen.class,
          Coalesce.class,
          GetStructField.class,
          CreateNamedStruct.class,
          HashExpression.class,
          Md5.class,
          Concat.class,
          Length.class,
          Substring.class,
          String2StringExpression.class);

  private Fallibility() {}

  static boolean canFail(Expression expression) {
    return !isSafeItself(expression)
        || Scala.<Expression>list(expression.children()).stream().anyMatch(Fallibility::canFail);
  }

  private static boolean isSafeItself(Expression expression) {
    if (expression instanceof Cast cast) {
      return !cast.evalMode().equals(EvalMode.ANSI())
          || Cast.canUpCast(cast.child().dataType(), cast.dataType());
    }
    if (expression instanceof BinaryArithmetic arithmetic) {
      return !arithmetic.evalMode().equals(EvalMode.ANSI())
          || ((arithmetic instanceof Remainder || arithmetic instanceof Pmod)
              && arithmetic.right() instanceof Literal divisor
              && divisor.value() instanceof Number number
              && number.doubleValue() != 0);
    }
    return Catalyst.isCharPadding(expression)
        || SAFE.stream().anyMatch(type -> type.isInstance(expression));
  }
}
