package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.join.MassMapLookupJoin;
import io.massmap.spark.internal.join.MassMapProbeRows;
import io.massmap.spark.internal.join.ProbeReading;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.CodegenSupport;
import org.apache.spark.sql.execution.ColumnarRule;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;

/**
 * Fits each lookup join to its probe side, once Spark has decided what runs in columns.
 *
 * <p>Where column batches become rows only to be tested for nulls, the join takes the batches and
 * the tests over. Any other probe side gets a code generation stage of its own.
 */
public final class ProbeInputRule extends ColumnarRule {
  @Override
  public Rule<SparkPlan> postColumnarTransitions() {
    return new Rule<>() {
      @Override
      public SparkPlan apply(SparkPlan plan) {
        return plan.exists(MassMapLookupJoin.class::isInstance)
            ? fit(new ProbeColumnsRule().apply(plan), true)
            : plan;
      }
    };
  }

  private static SparkPlan fit(SparkPlan plan, boolean mayReadAhead) {
    // The input file is the scan's position, which rows that are buffered would have left behind.
    boolean below = mayReadAhead && !ShuffleObserver.asksForInputFile(plan);
    SparkPlan fitted = plan.mapChildren(child -> fit(child, below));
    if (!(fitted instanceof MassMapLookupJoin join) || join.child().supportsColumnar()) {
      return fitted;
    }
    return overColumns(join).orElseGet(() -> overRows(join, below));
  }

  private static Optional<SparkPlan> overColumns(MassMapLookupJoin join) {
    List<Attribute> notNull = new ArrayList<>();
    SparkPlan input = join.child();
    if (input instanceof ProjectExec project
        && project.projectList().forall(Attribute.class::isInstance)) {
      input = project.child();
    }
    if (input instanceof FilterExec filter) {
      for (Expression conjunct : Catalyst.conjuncts(filter.condition())) {
        if (!(conjunct instanceof IsNotNull test && test.child() instanceof Attribute column)) {
          return Optional.empty();
        }
        notNull.add(column);
      }
      input = filter.child();
    }
    if (!(input instanceof ColumnarToRowExec transition)) {
      return Optional.empty();
    }
    List<Attribute> columns = Scala.list(transition.child().output());
    List<Integer> ordinals = notNull.stream().map(c -> Catalyst.indexOf(columns, c)).toList();
    return Optional.of(join.withProbe(transition.child(), new ProbeReading(ordinals, true)));
  }

  private static SparkPlan overRows(MassMapLookupJoin join, boolean mayReadAhead) {
    SparkPlan child = join.child();
    return join.withProbe(
        child instanceof CodegenSupport ? new MassMapProbeRows(child) : child,
        new ProbeReading(join.reading().notNull(), mayReadAhead));
  }
}
