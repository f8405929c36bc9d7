package io.massmap.spark.internal.join;

import io.massmap.spark.internal.lookup.JoinTable;
import io.massmap.spark.internal.lookup.LookupMode;
import io.massmap.spark.internal.lookup.RangeQuery;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.GeneratingPlan;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeSet;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.jspecify.annotations.Nullable;
import scala.collection.Seq;

/**
 * Joins its child, the probe side, against a table by looking up each row's key. Nothing is built
 * or collected, and the child keeps its partitioning and its order. Any key may come to any task;
 * {@link MassMapRoute} as the child only makes each task's keys alike.
 *
 * <p>Each task turns batches of probe rows into {@link JoinedRows}. Generated code then reads the
 * columns of both sides from where they lie, so no row is copied on the way out.
 */
public final class MassMapLookupJoin extends GeneratingPlan {
  private static final long serialVersionUID = 1;

  private final JoinKind kind;
  private final LookupMode mode;
  private final JoinTable table;
  private final scala.collection.immutable.List<Expression> probeKeys;
  private final scala.collection.immutable.List<Expression> conditions;
  private final scala.collection.immutable.List<Expression> distance;
  private final scala.collection.immutable.List<Attribute> columns;
  private final Attribute matched;
  private final scala.collection.immutable.List<Attribute> output;
  private final ProbeReading reading;
  private final SparkPlan child;

  private @Nullable JoinMetrics metrics;

  /**
   * Creates the operator.
   *
   * @param probeKeys for each key column of the table, the child's expression to look up; and then
   *     one for each bound of its range
   * @param conditions what a probe row and a table row must also meet to match, tested in order
   * @param distance for an as-of join, what orders the matches: the least wins or, going backward,
   *     the greatest. Otherwise empty.
   * @param columns the table's columns that the conditions or the output need
   * @param matched stands for whether an output row has a match
   * @param output any of the child's attributes, {@code columns} and {@code matched}
   */
  public MassMapLookupJoin(
      JoinKind kind,
      LookupMode mode,
      JoinTable table,
      Seq<Expression> probeKeys,
      Seq<Expression> conditions,
      Seq<Expression> distance,
      Seq<Attribute> columns,
      Attribute matched,
      Seq<Attribute> output,
      ProbeReading reading,
      SparkPlan child) {
    this.kind = kind;
    this.mode = mode;
    this.table = table;
    this.probeKeys = probeKeys.toList();
    this.conditions = conditions.toList();
    this.distance = distance.toList();
    this.columns = columns.toList();
    this.matched = matched;
    this.output = output.toList();
    this.reading = reading;
    this.child = child;
  }

  @Override
  protected List<Object> arguments() {
    return List.of(
        kind,
        mode,
        table,
        probeKeys,
        conditions,
        distance,
        columns,
        matched,
        output,
        reading,
        child);
  }

  @Override
  public SparkPlan child() {
    return child;
  }

  /** The attributes that the keys and the conditions read. */
  public AttributeSet testedAttributes() {
    return AttributeSet.apply(probeKeys)
        .$plus$plus(AttributeSet.apply(conditions))
        .$plus$plus(AttributeSet.apply(distance));
  }

  public ProbeReading reading() {
    return reading;
  }

  @Override
  protected SparkPlan withChild(SparkPlan newChild) {
    return withProbe(newChild, reading);
  }

  public SparkPlan withProbe(SparkPlan newChild, ProbeReading newReading) {
    return with(newChild, newReading, output);
  }

  /** The same join of a probe side that has other columns besides the tested ones. */
  public SparkPlan withColumns(SparkPlan newChild, List<Attribute> newOutput) {
    return with(newChild, reading, Scala.seq(newOutput));
  }

  private SparkPlan with(
      SparkPlan newChild,
      ProbeReading newReading,
      scala.collection.immutable.List<Attribute> newOutput) {
    SparkPlan copy =
        new MassMapLookupJoin(
            kind,
            mode,
            table,
            probeKeys,
            conditions,
            distance,
            columns,
            matched,
            newOutput,
            newReading,
            newChild);
    copy.copyTagsFrom(this);
    return copy;
  }

  @Override
  public scala.collection.immutable.List<Attribute> output() {
    return output;
  }

  @Override
  public AttributeSet producedAttributes() {
    return AttributeSet.apply(Scala.<Expression>seq(Scala.list(columns.$colon$colon(matched))));
  }

  /** Spark would number only the child's attributes, and so never see two of these as equal. */
  @Override
  public SparkPlan doCanonicalize() {
    List<Attribute> all = Scala.list(child.output());
    all.addAll(Scala.list(columns));
    all.add(matched);
    // A canonical attribute has no name, but the names say which of the table's columns are read.
    List<Attribute> named =
        Scala.<Attribute>list(columns).stream()
            .map(column -> Catalyst.normalize(column, all).withName(column.name()))
            .toList();
    return new MassMapLookupJoin(
        kind,
        new LookupMode(mode.order(), ""),
        table,
        normalize(probeKeys, all),
        normalize(conditions, all),
        normalize(distance, all),
        Scala.seq(named),
        Catalyst.normalize(matched, all),
        normalize(output, all),
        reading,
        child.canonicalized());
  }

  @Override
  public scala.collection.Iterator<Object> stringArgs() {
    List<Expression> keys = Scala.list(probeKeys);
    List<Object> shown = new ArrayList<>();
    shown.add(kind.name().toLowerCase(Locale.ROOT));
    shown.add("mode=" + mode.label());
    int firstBound = table.lookupColumns().size();
    if (firstBound > 0) {
      shown.add(keys.subList(0, firstBound) + " = " + table.lookupColumns());
    }
    if (firstBound < keys.size()) {
      List<RangeQuery.Bound> bounds = table.range().bounds();
      shown.add(
          "range="
              + IntStream.range(0, bounds.size())
                  .mapToObj(
                      i -> bounds.get(i).describe(table.rangeColumns(), keys.get(firstBound + i)))
                  .toList());
    }
    if (distance.nonEmpty()) {
      shown.add("asOf=" + String.valueOf(table.range().closest()).toLowerCase(Locale.ROOT));
    }
    shown.add(table);
    shown.add("columns=" + Scala.list(columns));
    if (conditions.nonEmpty()) {
      shown.add("conditions=" + Scala.list(conditions));
    }
    if (!reading.notNull().isEmpty()) {
      shown.add("notNull=" + reading.notNull().stream().map(child.output()::apply).toList());
    }
    shown.add("reason: " + mode.reason());
    return Scala.seq(shown).iterator();
  }

  @Override
  public scala.collection.immutable.Map<String, SQLMetric> metrics() {
    return joinMetrics().byName();
  }

  /** Without generated code, each output row is packed on its own. */
  @Override
  public RDD<InternalRow> doExecute() {
    return run(true);
  }

  /** The elements are really {@link JoinedRows}, which only the generated code sees. */
  @Override
  public scala.collection.immutable.List<RDD<InternalRow>> inputRDDs() {
    return Scala.seq(List.of(run(false)));
  }

  @Override
  public String doProduce(CodegenContext context) {
    JoinCode code =
        new JoinCode(context, kind, attributes(), child.supportsColumnar(), reading.notNull());
    String consume = consumeInline(context, code.output());
    return code.loop(limitNotReachedCond(), consume, needStopCheck());
  }

  private RDD<InternalRow> run(boolean packRows) {
    JoinTask task =
        new JoinTask(
            kind,
            table,
            Scala.list(probeKeys),
            Scala.list(conditions),
            Scala.list(distance),
            attributes(),
            reading,
            joinMetrics(),
            child.supportsColumnar(),
            packRows,
            mode.order() == LookupMode.Order.ANY ? UUID.randomUUID() : null);
    RDD<?> probe = child.supportsColumnar() ? child.executeColumnar() : child.execute();
    return asRows(Scala.mapPartitions(probe, task));
  }

  private JoinAttributes attributes() {
    return new JoinAttributes(
        Scala.list(child.output()), Scala.list(columns), matched, Scala.list(output));
  }

  private synchronized JoinMetrics joinMetrics() {
    if (metrics == null) {
      metrics = JoinMetrics.register(sparkContext());
    }
    return metrics;
  }

  private static <T extends Expression> Seq<T> normalize(Seq<T> expressions, List<Attribute> all) {
    return Scala.seq(
        Scala.<T>list(expressions).stream().map(e -> Catalyst.normalize(e, all)).toList());
  }
}
