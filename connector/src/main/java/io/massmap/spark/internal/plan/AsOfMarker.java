package io.massmap.spark.internal.plan;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.ApplyFunctionExpression;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import scala.Tuple3;

/**
 * The SQL functions that make an ordinary join an as-of join, and so bring those to every language.
 * They only mark a condition for {@link MarkedJoins}, and have no value.
 */
public record AsOfMarker(String name, List<DataType> types) implements ScalarFunction<Boolean> {
  static final String AS_OF = "massmap_asof";
  static final String NEAREST = "massmap_nearest";

  public static void addTo(SparkSessionExtensions extensions) {
    for (String name : List.of(AS_OF, NEAREST)) {
      extensions.injectFunction(
          new Tuple3<>(
              new FunctionIdentifier(name),
              new ExpressionInfo(AsOfMarker.class.getName(), name),
              arguments -> call(name, Scala.list(arguments))));
    }
  }

  static Optional<AsOfMarker> of(Expression expression) {
    return expression instanceof ApplyFunctionExpression call
            && call.function() instanceof AsOfMarker marker
        ? Optional.of(marker)
        : Optional.empty();
  }

  private static Expression call(String name, List<Expression> arguments) {
    AsOfMarker marker = new AsOfMarker(name, arguments.stream().map(Expression::dataType).toList());
    if (arguments.size() != (marker.isNearest() ? 2 : 1)) {
      throw marker.refusal("wrong number of arguments");
    }
    return new ApplyFunctionExpression(marker, Scala.seq(arguments));
  }

  boolean isNearest() {
    return name.equals(NEAREST);
  }

  InvalidInputException refusal(String cause) {
    return new InvalidInputException(
        name,
        "%s. Write it as in: trades t LEFT JOIN quotes q ON t.symbol = q.symbol AND %s(t.time%s q.at)"
            .formatted(cause, name, isNearest() ? "," : " >="));
  }

  InvalidInputException misplaced() {
    return refusal(
        "it must be the whole condition of an inner or left join, or be combined with the rest by AND");
  }

  @Override
  public String canonicalName() {
    return name;
  }

  @Override
  public DataType[] inputTypes() {
    return types.toArray(DataType[]::new);
  }

  @Override
  public DataType resultType() {
    return DataTypes.BooleanType;
  }

  @Override
  public Boolean produceResult(InternalRow input) {
    throw misplaced();
  }
}
