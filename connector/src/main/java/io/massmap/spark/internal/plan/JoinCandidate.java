package io.massmap.spark.internal.plan;

import io.massmap.format.internal.lookup.Direction;
import io.massmap.spark.internal.join.JoinKind;
import io.massmap.spark.internal.join.MassMapLookupJoin;
import io.massmap.spark.internal.join.ProbeReading;
import io.massmap.spark.internal.lookup.JoinTable;
import io.massmap.spark.internal.lookup.LookupMode;
import io.massmap.spark.internal.lookup.LookupScan;
import io.massmap.spark.internal.option.Settings;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Attribute;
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
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * A join, seen with one of its sides as the table and the other as the probe side.
 *
 * @param asOfOrder which one of its matches a probe row keeps, in an as-of join
 */
record JoinCandidate(
    Join join, boolean tableIsRight, LookupScan scan, @Nullable AsOfOrder asOfOrder) {
  /** Spark 3.5 has no class for this type, which plans a scalar subquery. */
  private static final String LEFT_SINGLE = "LEFT SINGLE";

  /**
   * The join in a lookup's terms.
   *
   * @param lookup the table, narrowed to the join's range
   * @param distance see {@link MassMapLookupJoin}
   */
  record Match(
      JoinKind kind,
      TableSide table,
      KeyConditions key,
      JoinTable lookup,
      List<Expression> distance) {}

  /** The sides that read a table, the one that is best looked up first. */
  static List<JoinCandidate> of(Join join) {
    List<JoinCandidate> candidates = new ArrayList<>();
    TableSide.scanUnder(join.right())
        .ifPresent(scan -> candidates.add(new JoinCandidate(join, true, scan, null)));
    TableSide.scanUnder(join.left())
        .ifPresent(scan -> candidates.add(new JoinCandidate(join, false, scan, null)));
    candidates.sort(Comparator.comparingLong(candidate -> -candidate.scan.table().sizeInBytes()));
    return candidates;
  }

  LogicalPlan probe() {
    return tableIsRight ? join.left() : join.right();
  }

  LogicalPlan tableSide() {
    return tableIsRight ? join.right() : join.left();
  }

  /** Whether the table has the hint that forces a lookup. Only once it has a {@link #match}. */
  boolean isForced() {
    return hintOnTable().isPresent();
  }

  /** Finds out whether lookups give exactly Spark's answer, and whether the user allows them. */
  Match match() throws NotALookup {
    if (!scan.settings().isLookupJoinEnabled()) {
      throw new NotALookup(Settings.LOOKUP_JOIN_ENABLED + " is false");
    }
    JoinKind kind = kind();
    checkHints();
    TableSide table = TableSide.of(tableSide(), kind != JoinKind.INNER && kind != JoinKind.OUTER);
    List<Expression> conjuncts = new ArrayList<>();
    if (join.condition().isDefined()) {
      for (Expression conjunct : Catalyst.conjuncts(join.condition().get())) {
        conjuncts.addAll(StructEquality.split(table.flatten(conjunct)));
      }
    }
    KeyConditions key = new KeyConditions(conjuncts, table, probe().outputSet());
    key.checkIsSelective(asOfOrder != null);
    if (asOfOrder != null) {
      Expression distance = asOfOrder.distance(table, key);
      return new Match(
          kind,
          table,
          key,
          table.table().narrowed(key.range().closest(asOfOrder.direction())),
          List.of(distance));
    }
    // Where any one match will do, the first is found without reading the others.
    boolean takesFirst =
        kind != JoinKind.INNER
            && kind != JoinKind.OUTER
            && !table.table().rangeColumns().isEmpty()
            && key.remaining().stream().noneMatch(Fallibility::canFail);
    return new Match(
        kind,
        table,
        key,
        table.table().narrowed(takesFirst ? key.range().closest(Direction.BACKWARD) : key.range()),
        List.of());
  }

  /**
   * Plans the join as a lookup.
   *
   * @param output those of the join's attributes that are needed
   * @param planLater Spark's placeholder for the probe side
   */
  SparkPlan plan(
      Match match,
      LookupMode mode,
      List<Attribute> output,
      Function<LogicalPlan, SparkPlan> planLater) {
    scan.planChoice().lookup(scan.table(), mode);
    TableSide table = match.table;
    List<Expression> conditions = match.key.remaining();
    Attribute matched =
        join.joinType() instanceof ExistenceJoin existence
            ? existence.exists()
            : Catalyst.newAttribute("matched", DataTypes.BooleanType);
    List<Expression> results =
        output.stream().map(a -> result(a, table, match.kind, matched)).toList();
    boolean computes = !results.equals(output);
    List<Attribute> available = Scala.list(probe().output());
    table
        .columns()
        .forEach(c -> available.add(match.kind == JoinKind.OUTER ? c.withNullability(true) : c));
    available.add(matched);

    SparkPlan lookup =
        new MassMapLookupJoin(
            match.kind,
            mode,
            match.lookup,
            Scala.seq(match.key.probeKeys()),
            Scala.seq(conditions),
            Scala.seq(match.distance),
            Scala.seq(
                Catalyst.referenced(
                    table.columns(),
                    Stream.of(conditions, match.distance, results).flatMap(List::stream).toList())),
            matched,
            Scala.seq(computes ? Catalyst.referenced(available, results) : output),
            ProbeReading.defaults(),
            ModeChoice.arrange(
                planLater.apply(probe()), mode, match.lookup, match.key.probeKeys()));
    return computes
        ? new ProjectExec(
            Scala.seq(results.stream().map(NamedExpression.class::cast).toList()), lookup)
        : lookup;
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
    if (type.equals(LeftSemi$.MODULE$)) {
      throw new NotALookup(
          "a LEFT SEMI join with the table on the left needs equalities on all of %s, no other condition between the sides, and no hint on the other side"
              .formatted(scan.table().lookupColumns()));
    }
    String name = type instanceof ExistenceJoin ? "an existence" : "a " + type.sql();
    if (tableIsRight && name.endsWith(LEFT_SINGLE)) {
      if (scan.table().hasUniqueKeys()) {
        return JoinKind.OUTER;
      }
      throw new NotALookup(
          "a scalar subquery must fail on a second row, and the table keeps duplicates");
    }
    throw new NotALookup(
        "%s join with the table on the %s needs every row of the table"
            .formatted(name, tableIsRight ? "right" : "left"));
  }

  /** As in Spark, a broadcast hint outranks everything else. */
  private void checkHints() throws NotALookup {
    Optional<JoinStrategyHint> onTable = hintOnTable();
    Optional<JoinStrategyHint> onProbe =
        userHint(tableIsRight ? join.hint().leftHint() : join.hint().rightHint());
    if (onTable.isPresent() && !onTable.get().equals(BROADCAST$.MODULE$)) {
      throw new NotALookup("the table has the hint " + onTable.get());
    }
    if (onTable.isEmpty() && onProbe.isPresent()) {
      throw new NotALookup("the other side has the hint " + onProbe.get());
    }
  }

  /** The hints that Spark adds for its own use have no name that a user could type. */
  private static Optional<JoinStrategyHint> userHint(Option<HintInfo> hint) {
    return Scala.optional(hint)
        .flatMap(info -> Scala.optional(info.strategy()))
        .filter(strategy -> strategy.hintAliases().nonEmpty());
  }
}
