package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.lookup.LookupPlanner;
import io.massmap.spark.internal.lookup.LookupScan;
import io.massmap.spark.internal.shim.Scala;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.logical.BROADCAST$;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.ReturnAnswer;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import org.apache.spark.sql.execution.adaptive.BroadcastQueryStageExec;
import org.apache.spark.sql.execution.adaptive.LogicalQueryStage;
import scala.Option;

/**
 * Plans a join against a table as lookups, wherever those give exactly Spark's answer. Any other
 * join is left to Spark, with the reason in the log and in the description of the table's scan.
 */
public final class LookupJoinStrategy extends SparkStrategy implements LookupPlanner {

  /** Marks a join that this strategy has given a broadcast hint, for Spark to obey. */
  private static final TreeNodeTag<Boolean> FOR_SPARK = new TreeNodeTag<>("massmap.forSpark");

  @Override
  public scala.collection.immutable.List<SparkPlan> apply(LogicalPlan plan) {
    Optional<SparkPlan> planned = Optional.empty();
    if (plan instanceof ReturnAnswer) {
      ShuffleObserver.noteOnJoins(plan);
    } else if (plan instanceof Project project) {
      // Seeing the projection too spares the join the decoding of its key, which is often dropped.
      planned =
          plan(project.child(), project.references()::contains)
              .map(lookup -> new ProjectExec(project.projectList(), lookup));
    } else {
      planned = plan(plan, column -> true);
    }
    return Scala.seq(planned.stream().toList());
  }

  private Optional<SparkPlan> plan(LogicalPlan plan, Predicate<Attribute> isNeeded) {
    if (!(plan instanceof Join || plan instanceof MassMapAsOfJoin)) {
      return Optional.empty();
    }
    List<Attribute> output =
        Scala.<Attribute>list(plan.output()).stream().filter(isNeeded).toList();
    return plan instanceof Join join
        ? planJoin(join, output)
        : Optional.of(planAsOf((MassMapAsOfJoin) plan, output));
  }

  private SparkPlan planAsOf(MassMapAsOfJoin join, List<Attribute> output) {
    try {
      LookupScan scan =
          TableSide.scanUnder(join.right())
              .orElseThrow(() -> NotALookup.between(join.right().nodeName()));
      JoinCandidate candidate = new JoinCandidate(join.pairs(), true, scan, join.asOfOrder());
      JoinCandidate.Match match = candidate.match();
      return candidate.plan(match, ModeChoice.of(candidate, match).mode(), output, this::planLater);
    } catch (NotALookup e) {
      // A rule of another extension has changed the table's side since it was tried.
      return planLater(AsOfRules.leaveToSpark(SparkSession.active(), join, e.reason()));
    }
  }

  private Optional<SparkPlan> planJoin(Join join, List<Attribute> output) {
    if (join.getTagValue(FOR_SPARK).isDefined()) {
      return Optional.empty();
    }
    Map<JoinCandidate, String> reasons = new LinkedHashMap<>();
    Optional<LogicalPlan> instead = Optional.empty();
    for (JoinCandidate candidate : JoinCandidate.of(join)) {
      try {
        JoinCandidate.Match match = candidate.match();
        // This comes last, since it is a mere consequence of any other reason.
        if (candidate.probe() instanceof LogicalQueryStage stage
            && stage.physicalPlan() instanceof BroadcastQueryStageExec) {
          throw new NotALookup("the other side has been broadcast already");
        }
        ModeChoice choice = ModeChoice.of(candidate, match);
        Optional<String> whyBroadcast = choice.whyBroadcast();
        if (whyBroadcast.isPresent()) {
          instead = choice.sparkWouldBroadcast() ? instead : Optional.of(broadcasting(candidate));
          throw new NotALookup(whyBroadcast.get());
        }
        return Optional.of(candidate.plan(match, choice.mode(), output, this::planLater));
      } catch (NotALookup e) {
        reasons.put(candidate, e.reason());
        Optional<LogicalPlan> reordered = JoinReordering.belowPython(candidate);
        if (reordered.isPresent()) {
          return Optional.of(planLater(reordered.get()));
        }
      }
    }
    reasons.forEach((candidate, reason) -> explain(candidate.scan(), reason));
    Scala.<LogicalPlan>list(join.children())
        .forEach(side -> HiddenTables.forEach(side, LookupJoinStrategy::explain));
    return instead.map(this::planLater);
  }

  private static LogicalPlan broadcasting(JoinCandidate candidate) {
    Join join = candidate.join();
    Option<HintInfo> hint = Option.apply(new HintInfo(Option.apply(BROADCAST$.MODULE$)));
    Join hinted =
        new Join(
            join.left(),
            join.right(),
            join.joinType(),
            join.condition(),
            candidate.tableIsRight()
                ? new JoinHint(Option.empty(), hint)
                : new JoinHint(hint, Option.empty()));
    hinted.setTagValue(FOR_SPARK, true);
    return hinted;
  }

  private static void explain(LookupScan scan, String reason) {
    scan.planChoice().noLookup(scan.table(), reason);
  }
}
