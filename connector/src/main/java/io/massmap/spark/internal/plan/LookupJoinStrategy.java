package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.lookup.LookupPlanner;
import io.massmap.spark.internal.option.Settings;
import io.massmap.spark.internal.shim.Scala;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.ReturnAnswer;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Plans a join against a table as lookups, wherever those give exactly Spark's answer. Any other
 * join is left to Spark, with the reason in the log and in the description of the table's scan.
 */
public final class LookupJoinStrategy extends SparkStrategy implements LookupPlanner {
  private static final Logger LOG = LoggerFactory.getLogger(LookupJoinStrategy.class);

  @Override
  public scala.collection.immutable.List<SparkPlan> apply(LogicalPlan plan) {
    Optional<SparkPlan> planned = Optional.empty();
    if (plan instanceof ReturnAnswer) {
      Downstream.noteOnJoins(plan);
    } else if (plan instanceof Join join) {
      planned = plan(join, Scala.list(join.output()));
    } else if (plan instanceof Project project && project.child() instanceof Join join) {
      // Seeing the projection too spares the join the decoding of its key, which is often dropped.
      List<Attribute> needed = Scala.list(join.output());
      needed.removeIf(attribute -> !project.references().contains(attribute));
      planned = plan(join, needed).map(lookup -> new ProjectExec(project.projectList(), lookup));
    }
    return Scala.seq(planned.stream().toList());
  }

  private Optional<SparkPlan> plan(Join join, List<Attribute> output) {
    Map<Candidate, String> reasons = new LinkedHashMap<>();
    for (Candidate candidate : Candidate.of(join)) {
      try {
        if (!candidate.scan().settings().isLookupJoinEnabled()) {
          throw new NotALookup(Settings.LOOKUP_JOIN_ENABLED + " is false");
        }
        return Optional.of(candidate.plan(output, this::planLater));
      } catch (NotALookup e) {
        reasons.put(candidate, String.valueOf(e.getMessage()));
      }
    }
    reasons.forEach(
        (candidate, reason) -> {
          if (candidate.scan().explainFallback(reason)) {
            LOG.info("No lookup join against {}: {}", candidate.scan().table(), reason);
          }
        });
    return Optional.empty();
  }
}
