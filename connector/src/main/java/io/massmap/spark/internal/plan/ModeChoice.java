package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.join.MassMapRoute;
import io.massmap.spark.internal.lookup.JoinTable;
import io.massmap.spark.internal.lookup.LookupMode;
import io.massmap.spark.internal.lookup.Routing;
import io.massmap.spark.internal.option.JoinMode;
import io.massmap.spark.internal.option.Settings;
import io.massmap.spark.internal.plan.cost.FilteredTable;
import io.massmap.spark.internal.plan.cost.JoinCosts;
import io.massmap.spark.internal.plan.cost.RowEstimate;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.DynamicPruningSubquery;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.logical.BROADCAST;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.physical.HashPartitioning;
import org.apache.spark.sql.execution.SortExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.internal.SQLConf;

/**
 * The mode of a join that can be a lookup: as a hint or a setting says, and otherwise by its costs.
 */
record ModeChoice(JoinCandidate candidate, JoinCandidate.Match match, JoinCosts costs) {
  static ModeChoice of(JoinCandidate candidate, JoinCandidate.Match match) {
    TableSide side = match.table();
    return new ModeChoice(
        candidate,
        match,
        new JoinCosts(
            new FilteredTable(side.relation(), side.table(), side.filters()),
            RowEstimate.of(candidate.probe())));
  }

  /** Puts a probe side in the order that a mode asks for. */
  static SparkPlan arrange(
      SparkPlan probe, LookupMode mode, JoinTable table, List<Expression> keys) {
    if (mode.order() == LookupMode.Order.ANY) {
      return probe;
    }
    // A bound that fails must not fail the join before its condition does.
    Routing routing =
        table
            .routing(
                IntStream.range(0, keys.size())
                    .mapToObj(
                        i ->
                            i >= table.lookupColumns().size() && Fallibility.canFail(keys.get(i))
                                ? new Literal(null, keys.get(i).dataType())
                                : keys.get(i))
                    .toList())
            .orElseThrow();
    boolean isRouted = mode.order() == LookupMode.Order.ROUTED;
    List<Expression> byFile = new ArrayList<>(keys.subList(0, table.partitionColumns().size()));
    if (!isRouted) {
      byFile.add(
          new HashPartitioning(Scala.seq(routing.keys()), routing.partitions())
              .partitionIdExpression());
    }
    SparkPlan rows =
        isRouted ? new MassMapRoute(Scala.seq(routing.keys()), routing.partitions(), probe) : probe;
    List<SortOrder> order = byFile.stream().map(Catalyst::ascending).toList();
    return order.isEmpty() ? rows : new SortExec(Scala.seq(order), false, rows, 0);
  }

  /**
   * Why Spark had better broadcast the table, if it had. That has no index for a range, and a
   * sample of sorted rows would not be a random one.
   */
  Optional<String> whyBroadcast() {
    if (candidate.isForced() || !match.lookup().rangeColumns().isEmpty()) {
      return Optional.empty();
    }
    if (broadcastWouldPrune()) {
      return Optional.of("a broadcast of the table lets Spark skip partitions of the other side");
    }
    return candidate.scan().settings().joinMode() == JoinMode.AUTO
        ? costs.whyBroadcast()
        : Optional.empty();
  }

  LookupMode mode() {
    if (candidate.isForced()) {
      return new LookupMode(LookupMode.Order.ANY, "the table has the hint broadcast");
    }
    String setting = "the setting " + Settings.LOOKUP_JOIN_MODE;
    LookupMode wanted =
        switch (candidate.scan().settings().joinMode()) {
          case BROADCAST -> new LookupMode(LookupMode.Order.ANY, setting);
          case ROUTED -> new LookupMode(LookupMode.Order.ROUTED, setting);
          case AUTO -> costs.mode();
        };
    return wanted.order() == LookupMode.Order.ANY
        ? wanted
        : whyRowsMustStream()
            .map(reason -> new LookupMode(LookupMode.Order.ANY, reason))
            .orElse(wanted);
  }

  /**
   * A shuffle or a sort loses the input file, and computes every column of every row, which Spark
   * does only if it shuffles too.
   */
  private Optional<String> whyRowsMustStream() {
    if (match.lookup().routing(match.key().probeKeys()).isEmpty()) {
      return Optional.of("the table has no parts to route by");
    }
    if (ShuffleObserver.INPUT_FILE.isAbove(candidate.join())) {
      return Optional.of("routing would lose the input file");
    }
    return sparkWouldBroadcast() && mayNeverReachAFailure()
        ? Optional.of("routing could fail on a row that Spark would not compute")
        : Optional.empty();
  }

  /** Whether something on the probe side can fail for a row that Spark would not compute it for. */
  private boolean mayNeverReachAFailure() {
    LogicalPlan probe = candidate.probe();
    List<Expression> keys = match.key().probeKeys();
    if (ShuffleObserver.LIMIT.isAbove(candidate.join())) {
      return keys.stream().anyMatch(Fallibility::canFail)
          || probe.exists(node -> node.expressions().exists(Fallibility::canFail));
    }
    AttributeSet hashed = AttributeSet.apply(Scala.seq(keys));
    scala.Function1<Expression, Object> isDeferred =
        e -> e instanceof Alias column && !hashed.contains(column) && Fallibility.canFail(column);
    return SQLConf.get().wholeStageEnabled()
        && probe.exists(node -> node.expressions().exists(isDeferred));
  }

  /** By default Spark prunes partitions by a table's keys only if it broadcasts them anyway. */
  private boolean broadcastWouldPrune() {
    scala.Function1<Expression, Object> prunes =
        e ->
            e instanceof DynamicPruningSubquery pruning
                && pruning.onlyInBroadcast()
                && pruning
                    .buildKeys()
                    .exists(key -> key.references().subsetOf(candidate.tableSide().outputSet()));
    return candidate.probe().exists(node -> node.expressions().exists(e -> e.exists(prunes)))
        && sparkWouldBroadcast();
  }

  boolean sparkWouldBroadcast() {
    return candidate.tableSide().stats().sizeInBytes().toDouble()
        <= SQLConf.get().autoBroadcastJoinThreshold();
  }
}
