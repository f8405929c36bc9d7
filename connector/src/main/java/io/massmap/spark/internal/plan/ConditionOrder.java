package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.shim.Catalyst;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.BinaryComparison;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.planning.ExtractEquiJoinKeys$;
import org.apache.spark.sql.internal.SQLConf;

/** The order in which Spark tests conditions, of which an earlier one may guard a later one. */
final class ConditionOrder {
  private ConditionOrder() {}

  /** Generated code tests a column for null before it is first read, and an expression last. */
  static List<Expression> ofFilter(Expression condition) {
    List<Expression> conjuncts = Catalyst.conjuncts(condition);
    if (!SQLConf.get().wholeStageEnabled()) {
      return conjuncts;
    }
    List<Expression> nullTests =
        new ArrayList<>(conjuncts.stream().filter(ConditionOrder::isNullTest).toList());
    List<Expression> ordered = new ArrayList<>();
    for (Expression conjunct : conjuncts) {
      if (!isNullTest(conjunct)) {
        List<Expression> guards =
            nullTests.stream()
                .filter(
                    test -> conjunct.references().exists(test.children().head()::semanticEquals))
                .toList();
        nullTests.removeAll(guards);
        ordered.addAll(guards);
        ordered.add(conjunct);
      }
    }
    ordered.addAll(nullTests);
    return ordered;
  }

  /** Spark hashes by every equality between the sides, and tests the rest only where all hold. */
  static List<Expression> ofJoin(List<Expression> conjuncts, AttributeSet probe) {
    return conjuncts.stream()
        .sorted(Comparator.comparing(conjunct -> !isHashKey(conjunct, probe)))
        .toList();
  }

  private static boolean isHashKey(Expression conjunct, AttributeSet probe) {
    return (conjunct instanceof EqualTo || conjunct instanceof EqualNullSafe)
        && conjunct instanceof BinaryComparison equality
        && (areApart(equality.left(), equality.right(), probe)
            || areApart(equality.right(), equality.left(), probe));
  }

  private static boolean areApart(Expression ofProbe, Expression ofTable, AttributeSet probe) {
    return !ofProbe.references().isEmpty()
        && ofProbe.references().subsetOf(probe)
        && !ofTable.references().isEmpty()
        && ofTable.references().intersect(probe).isEmpty();
  }

  private static boolean isNullTest(Expression conjunct) {
    return conjunct instanceof IsNotNull test
        && ExtractEquiJoinKeys$.MODULE$.isNullIntolerant(test.child());
  }
}
