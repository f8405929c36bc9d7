package io.massmap.spark.internal.write.rowlevel;

import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.IsNull;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.Not;
import org.apache.spark.sql.catalyst.expressions.Or;
import org.apache.spark.sql.catalyst.plans.logical.Expand;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.types.DataTypeUtils;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Turns the pairs of a statement into the rows that its write takes. Each pair gives at most two: a
 * tombstone under the old key, and a new row.
 *
 * @param deletesUpdated whether an update deletes the old row, or leaves the new one to replace it
 */
record ChangeQuery(Statement statement, boolean deletesUpdated) {
  private static final Literal NEITHER = new Literal(null, DataTypes.BooleanType);

  LogicalPlan of(RowPairs pairs) {
    NamedExpression clause = Catalyst.named(pairs.clause(), "__massmap_clause");
    Attribute chosen = clause.toAttribute().withNullability(true);
    Expression isUntouched =
        new And(new And(pairs.hasTarget(), pairs.isRewritten()), new IsNull(chosen));
    Expression replaces = isAny(chosen, one -> one.updates() && !deletesUpdated);
    Expression deletes =
        new Or(
            isUntouched, isAny(chosen, one -> one.deletes() || (one.updates() && deletesUpdated)));
    Expression writes = new Or(isUntouched, isAny(chosen, one -> !one.deletes()));

    List<Expression> old = new ArrayList<>();
    List<Expression> fresh = new ArrayList<>();
    StructType output = new StructType();
    for (StructField column : statement.target.writable().fields()) {
      int position = output.size();
      boolean hasOld = statement.target.identity().contains(position) && !statement.onlyInserts();
      old.add(
          hasOld ? statement.target.columns().get(position) : new Literal(null, column.dataType()));
      fresh.add(newValue(chosen, position, isUntouched, pairs.isRewritten()));
      output = output.add(column.name(), column.dataType().asNullable());
    }
    old.add(new If(deletes, Literal.TrueLiteral(), NEITHER));
    old.add(new And(pairs.countsAsMatch(), new Not(replaces)));
    fresh.add(new If(writes, Literal.FalseLiteral(), NEITHER));
    fresh.add(new And(pairs.countsAsMatch(), replaces));
    List<Attribute> attributes =
        Scala.list(
            DataTypeUtils.toAttributes(
                output
                    .add("__massmap_is_delete", DataTypes.BooleanType)
                    .add("__massmap_is_match", DataTypes.BooleanType)));
    return new Filter(
        new Or(new IsNotNull(attributes.get(output.size())), attributes.get(output.size() + 1)),
        expanded(
            Catalyst.extended(pairs.rows(), List.of(clause)),
            statement.onlyInserts() ? List.of(fresh) : List.of(old, fresh),
            attributes));
  }

  private Expression newValue(
      Attribute chosen, int position, Expression isUntouched, Expression isRewritten) {
    Attribute column = statement.target.columns().get(position);
    Expression value = new Literal(null, column.dataType());
    if (!isRewritten.equals(Literal.FalseLiteral())) {
      value = new If(isUntouched, column, value);
    }
    for (int i = statement.clauses.size() - 1; i >= 0; i--) {
      Clause clause = statement.clauses.get(i);
      value =
          clause.deletes()
              ? value
              : new If(
                  new EqualTo(chosen, Catalyst.integer(i)), clause.values().get(position), value);
    }
    return value;
  }

  private Expression isAny(Attribute chosen, java.util.function.Predicate<Clause> wanted) {
    return IntStream.range(0, statement.clauses.size())
        .filter(i -> wanted.test(statement.clauses.get(i)))
        .<Expression>mapToObj(i -> new EqualNullSafe(chosen, Catalyst.integer(i)))
        .reduce(Or::new)
        .orElse(Literal.FalseLiteral());
  }

  /** The values are computed in a projection, since only that may have a subquery. */
  private static LogicalPlan expanded(
      LogicalPlan pairs, List<List<Expression>> rows, List<Attribute> output) {
    List<NamedExpression> values = new ArrayList<>();
    List<scala.collection.immutable.List<Expression>> projections = new ArrayList<>();
    for (List<Expression> row : rows) {
      List<Expression> projection = new ArrayList<>();
      for (Expression value : row) {
        NamedExpression named = Catalyst.named(value, "__massmap_" + values.size());
        values.add(named);
        projection.add(named.toAttribute().withNullability(true));
      }
      projections.add(Scala.seq(projection));
    }
    return new Expand(
        Scala.seq(projections), Scala.seq(output), new Project(Scala.seq(values), pairs));
  }
}
