package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.join.MassMapLookupJoin;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;

/** Computes above each lookup join the probe side's columns that {@link LiftedPlan} takes out. */
final class ProbeColumnsRule extends Rule<SparkPlan> {
  @Override
  public SparkPlan apply(SparkPlan plan) {
    SparkPlan done = plan.mapChildren(this::apply);
    return done instanceof MassMapLookupJoin join ? lift(join) : done;
  }

  private static SparkPlan lift(MassMapLookupJoin join) {
    // Spark computes the inputs of a join's condition for every row, as it does those of its key.
    LiftedPlan probe = LiftedPlan.of(join.child(), join.testedAttributes());
    if (probe.definitions().isEmpty()) {
      return join;
    }
    List<NamedExpression> results = new ArrayList<>();
    List<Attribute> output = new ArrayList<>();
    for (Attribute column : Scala.<Attribute>list(join.output())) {
      Expression definition = probe.definitions().get(column.exprId());
      results.add(definition == null ? column : Catalyst.define(column, definition));
      if (definition == null) {
        output.add(column);
      }
    }
    List<Expression> read = results.stream().map(Expression.class::cast).toList();
    for (Attribute input : Catalyst.referenced(Scala.list(probe.plan().output()), read)) {
      if (Catalyst.indexOf(output, input) < 0) {
        output.add(input);
      }
    }
    SparkPlan above = new ProjectExec(Scala.seq(results), join.withColumns(probe.plan(), output));
    above.copyTagsFrom(join);
    return above;
  }
}
