package io.massmap.spark.internal.plan;

import io.massmap.spark.internal.join.JoinKind;
import io.massmap.spark.internal.join.MassMapLookupJoin;
import io.massmap.spark.internal.join.MassMapRoute;
import io.massmap.spark.internal.join.ProbeReading;
import io.massmap.spark.internal.lookup.LookupScan;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.DynamicPruningSubquery;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.ExistenceJoin;
import org.apache.spark.sql.catalyst.plans.InnerLike;
import org.apache.spark.sql.catalyst.plans.JoinType;
import org.apache.spark.sql.catalyst.plans.LeftAnti$;
import org.apache.spark.sql.catalyst.plans.LeftOuter$;
import org.apache.spark.sql.catalyst.plans.LeftSemi$;
import org.apache.spark.sql.catalyst.plans.RightOuter$;
import org.apache.spark.sql.catalyst.plans.logical.BROADCAST$;
import org.apache.spark.sql.catalyst.plans.logical.HintInfo;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.JoinStrategyHint;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.BroadcastQueryStageExec;
import org.apache.spark.sql.execution.adaptive.LogicalQueryStage;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;
import scala.Option;

/** A join, seen with one of its sides as the table and the other as the probe side. */
record Candidate(Join join, boolean tableIsRight, LookupScan scan) {
  /** The sides that read a table, the one that is best looked up first. */
  static List<Candidate> of(Join join) {
    List<Candidate> candidates = new ArrayList<>();
    TableSide.scanUnder(join.right())
        .ifPresent(scan -> candidates.add(new Candidate(join, true, scan)));
    TableSide.scanUnder(join.left())
        .ifPresent(scan -> candidates.add(new Candidate(join, false, scan)));
    candidates.sort(Comparator.comparingLong(candidate -> -candidate.scan.table().sizeInBytes()));
    return candidates;
  }

  /**
   * Plans the join as a lookup.
   *
   * @param output those of the join's attributes that are needed
   * @param planLater Spark's placeholder for the probe side
   */
  SparkPlan plan(List<Attribute> output, Function<LogicalPlan, SparkPlan> planLater)
      throws NotALookup {
    LogicalPlan probe = tableIsRight ? join.left() : join.right();
    JoinKind kind = kind();
    LogicalPlan tableSide = tableIsRight ? join.right() : join.left();
    checkStrategy(probe, tableSide);
    TableSide table = TableSide.of(tableSide);
    List<Expression> conjuncts = new ArrayList<>();
    if (join.condition().isDefined()) {
      for (Expression conjunct : Catalyst.conjuncts(join.condition().get())) {
        conjuncts.add(table.flatten(conjunct));
      }
    }
    KeyMatch key = new KeyMatch(conjuncts, table, probe.outputSet());
    // This comes last, since it is a mere consequence of any other reason.
    if (probe instanceof LogicalQueryStage stage
        && stage.physicalPlan() instanceof BroadcastQueryStageExec) {
      throw new NotALookup("the other side has been broadcast already");
    }
    List<Expression> conditions = key.remaining();

    Attribute matched =
        join.joinType() instanceof ExistenceJoin existence
            ? existence.exists()
            : Catalyst.newAttribute("matched", DataTypes.BooleanType);
    List<Expression> results = output.stream().map(a -> result(a, table, kind, matched)).toList();
    boolean computes = !results.equals(output);
    List<Attribute> available = Scala.list(probe.output());
    table
        .columns()
        .forEach(c -> available.add(kind == JoinKind.OUTER ? c.withNullability(true) : c));
    available.add(matched);

    SparkPlan lookup =
        new MassMapLookupJoin(
            kind,
            table.table(),
            Scala.seq(key.probeKeys()),
            Scala.seq(conditions),
            Scala.seq(Catalyst.referenced(table.columns(), concat(conditions, results))),
            matched,
            Scala.seq(computes ? Catalyst.referenced(available, results) : output),
            ProbeReading.defaults(),
            routes(probe, tableSide, key.probeKeys())
                ? routed(planLater.apply(probe), key.probeKeys())
                : planLater.apply(probe));
    return computes
        ? new ProjectExec(
            Scala.seq(results.stream().map(NamedExpression.class::cast).toList()), lookup)
        : lookup;
  }

  /**
   * A hint on the table that has come this far asks for a broadcast. A shuffle loses the input
   * file, and computes every column of every row, which Spark does only if it shuffles too.
   */
  private boolean routes(LogicalPlan probe, LogicalPlan tableSide, List<Expression> keys) {
    return ModeChoice.routes(scan)
        && hintOnTable().isEmpty()
        && !Downstream.INPUT_FILE.isAbove(join)
        && !(sparkWouldBroadcast(tableSide) && mayNeverReachAFailure(probe, keys));
  }

  /** Whether something on the probe side can fail for a row that Spark would not compute it for. */
  private boolean mayNeverReachAFailure(LogicalPlan probe, List<Expression> keys) {
    if (Downstream.LIMIT.isAbove(join)) {
      return keys.stream().anyMatch(Fallibility::canFail)
          || probe.exists(node -> node.expressions().exists(Fallibility::canFail));
    }
    AttributeSet hashed = AttributeSet.apply(Scala.seq(keys));
    scala.Function1<Expression, Object> isDeferred =
        e -> e instanceof Alias column && !hashed.contains(column) && Fallibility.canFail(column);
    return SQLConf.get().wholeStageEnabled()
        && probe.exists(node -> node.expressions().exists(isDeferred));
  }

  private static boolean sparkWouldBroadcast(LogicalPlan tableSide) {
    return tableSide.stats().sizeInBytes().toDouble() <= SQLConf.get().autoBroadcastJoinThreshold();
  }

  private SparkPlan routed(SparkPlan probe, List<Expression> keys) {
    return scan.table()
        .routing(keys)
        .<SparkPlan>map(by -> new MassMapRoute(Scala.seq(by.keys()), by.partitions(), probe))
        .orElse(probe);
  }

  private Optional<JoinStrategyHint> hintOnTable() {
    return userHint(tableIsRight ? join.hint().rightHint() : join.hint().leftHint());
  }

  /** What a projection on the table computes is null, not computed, where a row has no match. */
  private static Expression result(
      Attribute attribute, TableSide table, JoinKind kind, Attribute matched) {
    Expression definition = table.definitions().get(attribute.exprId());
    if (definition == null) {
      return attribute;
    }
    Literal none = new Literal(null, definition.dataType());
    return Catalyst.define(
        attribute, kind == JoinKind.OUTER ? new If(matched, definition, none) : definition);
  }

  private JoinKind kind() throws NotALookup {
    JoinType type = join.joinType();
    if (type instanceof InnerLike) {
      return JoinKind.INNER;
    }
    if (type.equals(tableIsRight ? LeftOuter$.MODULE$ : RightOuter$.MODULE$)) {
      return JoinKind.OUTER;
    }
    if (tableIsRight && type.equals(LeftSemi$.MODULE$)) {
      return JoinKind.SEMI;
    }
    if (tableIsRight && type.equals(LeftAnti$.MODULE$)) {
      return JoinKind.ANTI;
    }
    if (tableIsRight && type instanceof ExistenceJoin) {
      return JoinKind.EXISTENCE;
    }
    throw new NotALookup(
        "a %s join with the table on the %s cannot be answered key by key"
            .formatted(
                type instanceof ExistenceJoin ? "existence" : type.sql(),
                tableIsRight ? "right" : "left"));
  }

  /** Yields to another strategy that a user asked for, or that saves more than lookups could. */
  private void checkStrategy(LogicalPlan probe, LogicalPlan tableSide) throws NotALookup {

    Optional<JoinStrategyHint> onTable = hintOnTable();
    Optional<JoinStrategyHint> onProbe =
        userHint(tableIsRight ? join.hint().leftHint() : join.hint().rightHint());
    if (onTable.isPresent() && !onTable.get().equals(BROADCAST$.MODULE$)) {
      throw new NotALookup("the table has the hint " + onTable.get());
    }
    // As in Spark, a broadcast hint outranks everything else.
    if (onTable.isEmpty() && broadcastWouldPrune(probe, tableSide)) {
      throw new NotALookup("a broadcast of the table lets Spark skip partitions of the other side");
    }
    if (onTable.isEmpty() && onProbe.isPresent()) {
      throw new NotALookup("the other side has the hint " + onProbe.get());
    }
  }

  /** By default Spark prunes partitions by a table's keys only if it broadcasts them anyway. */
  private static boolean broadcastWouldPrune(LogicalPlan probe, LogicalPlan tableSide) {
    scala.Function1<Expression, Object> prunes =
        e ->
            e instanceof DynamicPruningSubquery pruning
                && pruning.onlyInBroadcast()
                && pruning
                    .buildKeys()
                    .exists(key -> key.references().subsetOf(tableSide.outputSet()));
    return probe.exists(node -> node.expressions().exists(e -> e.exists(prunes)))
        && sparkWouldBroadcast(tableSide);
  }

  /** The hints that Spark adds for its own use have no name that a user could type. */
  private static Optional<JoinStrategyHint> userHint(Option<HintInfo> hint) {
    return Scala.optional(hint)
        .flatMap(info -> Scala.optional(info.strategy()))
        .filter(strategy -> strategy.hintAliases().nonEmpty());
  }

  private static List<Expression> concat(List<Expression> left, List<Expression> right) {
    return Stream.concat(left.stream(), right.stream()).toList();
  }
}
