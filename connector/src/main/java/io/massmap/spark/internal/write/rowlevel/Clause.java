package io.massmap.spark.internal.write.rowlevel;

import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Expression;

/**
 * One {@code WHEN} of a merge, with its expressions resolved.
 *
 * @param values one for each of the target's columns, with its type; none for a delete
 */
record Clause(When when, Expression condition, List<Expression> values) {
  /** Which rows a clause is about. */
  enum When {
    MATCHED,
    NOT_MATCHED,
    NOT_MATCHED_BY_SOURCE
  }

  boolean deletes() {
    return values.isEmpty();
  }

  boolean updates() {
    return !deletes() && when != When.NOT_MATCHED;
  }
}
