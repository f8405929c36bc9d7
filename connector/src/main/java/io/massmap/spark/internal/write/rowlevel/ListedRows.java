package io.massmap.spark.internal.write.rowlevel;

import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.write.Deletion;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.SubqueryExpression;
import org.apache.spark.sql.catalyst.plans.logical.DeleteFromTable;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Strategy$;

/**
 * Finds the deletes that need not read the table, since they name whole partitions or list keys.
 */
public final class ListedRows {
  private ListedRows() {}

  /** The table of {@code delete} must be a relation with no pushdown. */
  public static boolean areAllOf(SparkSession spark, DeleteFromTable delete, TargetRows target) {
    Expression condition = delete.condition();
    List<Attribute> identity = target.identity().stream().map(target.columns()::get).toList();
    if (SubqueryExpression.hasSubquery(condition)
        || !condition.deterministic()
        || Catalyst.referenced(identity, List.of(condition)).size()
            < condition.references().size()) {
      return false;
    }
    if (!(Plans.optimized(spark, delete) instanceof DeleteFromTable optimized)) {
      return false;
    }
    List<Expression> conjuncts = Catalyst.conjuncts(optimized.condition());
    List<Predicate> predicates =
        conjuncts.stream()
            .flatMap(
                conjunct ->
                    Scala.optional(DataSourceV2Strategy$.MODULE$.translateFilterV2(conjunct))
                        .stream())
            .toList();
    return optimized.condition().equals(Literal.TrueLiteral())
        || (predicates.size() == conjuncts.size()
            && Deletion.canTake(target.definition(), predicates));
  }
}
