package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.adaptive.QueryStageExec;
import org.apache.spark.sql.execution.columnar.InMemoryTableScanExec;

/** The operators of a query, including those in adaptive stages, subqueries and caches. */
record Plan(SparkPlan root) {
  static final String LOOKUP_JOIN = "MassMapLookupJoin";

  static Plan of(Dataset<Row> query) {
    return new Plan(query.queryExecution().executedPlan());
  }

  List<SparkPlan> operators() {
    return below(root).toList();
  }

  List<SparkPlan> named(String prefix) {
    return below(root).filter(operator -> operator.nodeName().startsWith(prefix)).toList();
  }

  /** The one lookup join, and all that feeds it. */
  Plan lookup() {
    assertThat(named(LOOKUP_JOIN)).as("%s", this).hasSize(1);
    return new Plan(named(LOOKUP_JOIN).get(0));
  }

  long metric(String operator, String name) {
    assertThat(named(operator)).as("%s", this).hasSize(1);
    return named(operator).get(0).metrics().apply(name).value();
  }

  @Override
  public String toString() {
    return root.toString();
  }

  private static Stream<SparkPlan> below(SparkPlan plan) {
    List<SparkPlan> inner = Scala.list(plan.children());
    inner.addAll(Scala.list(plan.subqueries()));
    if (plan instanceof AdaptiveSparkPlanExec adaptive) {
      inner.add(adaptive.executedPlan());
    } else if (plan instanceof QueryStageExec stage) {
      inner.add(stage.plan());
    } else if (plan instanceof InMemoryTableScanExec cached) {
      inner.add(cached.relation().cachedPlan());
    }
    return Stream.concat(Stream.of(plan), inner.stream().flatMap(Plan::below));
  }
}
