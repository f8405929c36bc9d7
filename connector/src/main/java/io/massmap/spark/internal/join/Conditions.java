package io.massmap.spark.internal.join;

import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BasePredicate;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.Predicate;

/**
 * The further conditions on a probe row and a table row with the same key. The conditions are
 * tested one by one: an AND would go on after a null, to a condition that Spark would never have
 * evaluated.
 */
final class Conditions {
  private final ExpressionInput input;
  private final BasePredicate[] predicates;
  private final JoinedRow pair = new JoinedRow();

  private final int filters;
  private int filteredOut;

  /** The first {@code filters} conditions are on the table alone. */
  Conditions(List<Expression> conditions, List<Attribute> attributes, int filters) {
    this.filters = filters;
    this.input = new ExpressionInput(conditions, attributes);
    this.predicates = new BasePredicate[conditions.size()];
    for (int i = 0; i < predicates.length; i++) {
      predicates[i] = Predicate.create(conditions.get(i), Scala.seq(input.attributes()));
      predicates[i].initialize(TaskContext.getPartitionId());
    }
  }

  boolean isEmpty() {
    return predicates.length == 0;
  }

  /** How many rows the filters have dropped since the last call. */
  int takeFilteredOut() {
    int count = filteredOut;
    filteredOut = 0;
    return count;
  }

  boolean test(InternalRow probeRow, InternalRow tableRow) {
    return test(pair.apply(probeRow, tableRow));
  }

  boolean test(InternalRow values) {
    InternalRow row = input.of(values);
    for (int i = 0; i < predicates.length; i++) {
      if (!predicates[i].eval(row)) {
        filteredOut += i < filters ? 1 : 0;
        return false;
      }
    }
    return true;
  }
}
