package io.massmap.spark.internal.write.rowlevel;

import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.objects.AssertNotNull;
import org.apache.spark.sql.types.IntegralType;

/** Tells from a statement alone whether it could give a row the key of another that stays. */
final class NewKeys {
  private final Statement statement;
  private final List<Attribute> columns;

  /** By a column's position: the source's value that the condition says it equals. */
  private final Map<Integer, Expression> equated = new HashMap<>();

  /** Whether a source row that has no match has a key that no row has. */
  private boolean matchesByKey = true;

  NewKeys(Statement statement) {
    this.statement = statement;
    this.columns = statement.target.columns();
    for (Expression conjunct : Catalyst.conjuncts(statement.on)) {
      boolean isNullSafe = conjunct instanceof EqualNullSafe;
      List<Expression> sides = Scala.list(conjunct.children());
      matchesByKey &=
          (isNullSafe || conjunct instanceof EqualTo)
              && (equate(sides.get(0), sides.get(1), isNullSafe)
                  || equate(sides.get(1), sides.get(0), isNullSafe));
    }
  }

  boolean mayBeTaken() {
    return !statement.clauses.stream().allMatch(this::isSafe);
  }

  private boolean isSafe(Clause clause) {
    if (clause.deletes()) {
      return true;
    }
    if (clause.when() == Clause.When.NOT_MATCHED) {
      return matchesByKey
          && equated.keySet().stream().allMatch(column -> givesEquated(clause, column));
    }
    return statement.target.identity().stream()
        .allMatch(
            column ->
                bare(clause.values().get(column)).semanticEquals(columns.get(column))
                    || (clause.when() == Clause.When.MATCHED && givesEquated(clause, column)));
  }

  private boolean givesEquated(Clause clause, int column) {
    Expression value = equated.get(column);
    return value != null && bare(clause.values().get(column)).semanticEquals(value);
  }

  /** Returns whether a row whose column has the source's value always meets the comparison. */
  private boolean equate(Expression ofTarget, Expression ofSource, boolean isNullSafe) {
    int column =
        bare(ofTarget) instanceof Attribute attribute ? Catalyst.indexOf(columns, attribute) : -1;
    return statement.target.identity().contains(column)
        && Catalyst.referenced(columns, List.of(ofSource)).isEmpty()
        && equated.putIfAbsent(column, bare(ofSource)) == null
        && (isNullSafe || statement.target.isKey(column) || !ofSource.nullable());
  }

  /** Leaves out what either keeps a value or fails. */
  private static Expression bare(Expression value) {
    boolean widens =
        value instanceof Cast cast
            && cast.child().dataType() instanceof IntegralType
            && cast.dataType() instanceof IntegralType
            && Cast.canUpCast(cast.child().dataType(), cast.dataType());
    return widens || value instanceof AssertNotNull || value instanceof Alias
        ? bare(value.children().head())
        : value;
  }
}
