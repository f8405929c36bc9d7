package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression;
import org.apache.spark.sql.catalyst.expressions.aggregate.DeclarativeAggregate;
import org.apache.spark.sql.types.DataType;
import scala.collection.Seq;

/** Aggregate functions over groups of one row, as plain expressions. */
final class OneRowAggregates {
  private OneRowAggregates() {}

  static Expression replace(Expression expression) throws NotALookup {
    if (expression instanceof AggregateExpression aggregate) {
      return valueOf(aggregate);
    }
    List<Expression> children = new ArrayList<>();
    for (Expression child : Scala.<Expression>list(expression.children())) {
      children.add(replace(child));
    }
    return children.isEmpty() ? expression : expression.withNewChildren(Scala.seq(children));
  }

  /**
   * Follows Spark's own steps: one update of an empty buffer, a merge of that into another, and the
   * result.
   */
  private static Expression valueOf(AggregateExpression aggregate) throws NotALookup {
    if (!(aggregate.aggregateFunction() instanceof DeclarativeAggregate function)
        || aggregate.filter().isDefined()
        || aggregate.isDistinct()) {
      throw NotALookup.between("the aggregate " + aggregate.sql());
    }
    Map<ExprId, Expression> empty =
        bind(aggregate, function.aggBufferAttributes(), function.initialValues(), Map.of());
    Map<ExprId, Expression> both =
        bind(aggregate, function.inputAggBufferAttributes(), function.updateExpressions(), empty);
    both.putAll(empty);
    return Catalyst.substitute(
        function.evaluateExpression(),
        bind(aggregate, function.aggBufferAttributes(), function.mergeExpressions(), both));
  }

  private static Map<ExprId, Expression> bind(
      AggregateExpression aggregate,
      Seq<AttributeReference> buffer,
      Seq<Expression> values,
      Map<ExprId, Expression> inputs)
      throws NotALookup {
    Map<ExprId, Expression> bound = new HashMap<>();
    for (int i = 0; i < buffer.size(); i++) {
      // Storing a value in a buffer of another type would convert it.
      if (!DataType.equalsIgnoreNullability(
          buffer.apply(i).dataType(), values.apply(i).dataType())) {
        throw NotALookup.between("the aggregate " + aggregate.sql());
      }
      bound.put(buffer.apply(i).exprId(), Catalyst.substitute(values.apply(i), inputs));
    }
    return bound;
  }
}
