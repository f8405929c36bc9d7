package io.massmap.spark.internal.read;

import io.massmap.spark.internal.cache.LoadedTable;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.AdaptiveSparkPlanExec;
import org.apache.spark.sql.execution.columnar.InMemoryRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * Tells the scans of a query that reads a micro-batch's rows which batch that is. In {@code
 * table.join(batch)} on a thread of a pool, neither the thread nor the session is the stream's.
 */
public final class MicroBatchRule extends Rule<LogicalPlan> {
  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    if (!plan.exists(MicroBatchRule::isOurs) || MicroBatch.current().isPresent()) {
      return plan;
    }
    return batchesIn(plan).findFirst().map(batch -> tell(plan, batch)).orElse(plan);
  }

  private static Stream<MicroBatch> batchesIn(LogicalPlan plan) {
    if (plan instanceof LogicalRDD rows) {
      return Scala.list(rows.otherCopyArgs()).stream()
          .filter(SparkSession.class::isInstance)
          .map(session -> MicroBatch.ofSession((SparkSession) session))
          .flatMap(Optional::stream);
    }
    if (plan instanceof InMemoryRelation cached) {
      return originsOf(cached.cachedPlan()).flatMap(MicroBatchRule::batchesIn);
    }
    return Scala.<LogicalPlan>list(plan.children()).stream().flatMap(MicroBatchRule::batchesIn);
  }

  /** In Spark 3.5 a cache keeps only its physical plan. */
  private static Stream<LogicalPlan> originsOf(SparkPlan plan) {
    if (plan instanceof AdaptiveSparkPlanExec adaptive) {
      return originsOf(adaptive.inputPlan());
    }
    return plan.logicalLink().isDefined()
        ? Stream.of(plan.logicalLink().get())
        : Scala.<SparkPlan>list(plan.children()).stream().flatMap(MicroBatchRule::originsOf);
  }

  /** The constructor of a relation differs between Sparks. */
  private static LogicalPlan tell(LogicalPlan plan, MicroBatch batch) {
    if (!isOurs(plan)) {
      return plan.mapChildren(child -> tell(child, batch));
    }
    return Plans.copyWith(
        plan,
        i ->
            plan.productElement(i) instanceof CaseInsensitiveStringMap options
                ? new CaseInsensitiveStringMap(Options.merge(options, batch.asOption()))
                : plan.productElement(i));
  }

  private static boolean isOurs(LogicalPlan plan) {
    return plan instanceof DataSourceV2Relation relation && relation.table() instanceof LoadedTable;
  }
}
