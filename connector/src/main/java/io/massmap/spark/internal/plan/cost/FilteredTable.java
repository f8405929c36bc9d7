package io.massmap.spark.internal.plan.cost;

import io.massmap.spark.internal.lookup.JoinTable;
import io.massmap.spark.internal.lookup.RowScan;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BasePredicate;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NonSQLExpression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.expressions.Predicate;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.statsEstimation.FilterEstimation;
import org.apache.spark.sql.catalyst.trees.TreeNodeTag;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.IntegralType;

/**
 * A table under a join's filters.
 *
 * @param filters over the relation's own columns
 */
public record FilteredTable(
    DataSourceV2ScanRelation relation, JoinTable table, List<Expression> filters) {
  private static final int SAMPLED_PIECES = 16;
  private static final int MAX_SAMPLE = 1 << 18;

  /** A sample is large enough if, at the limit, it would have this many rows that pass. */
  private static final int EXPECTED_PASSES = 16;

  /** AQE plans a join again after each stage. */
  private static final TreeNodeTag<Sample> SAMPLE = new TreeNodeTag<>("massmap.sample");

  private record Sample(long seen, long passed) {}

  /**
   * Whether the rows that pass are within Spark's limit for a broadcast. One of far more would fail
   * the query, and skewed values make the statistics wrong by any factor, so a sample has to agree
   * with them.
   */
  boolean isSmall() {
    double limit =
        SQLConf.get().autoBroadcastJoinThreshold() / relation.stats().sizeInBytes().toDouble();
    return limit * MAX_SAMPLE >= EXPECTED_PASSES
        && sample(limit, (int) Math.ceil(EXPECTED_PASSES / limit))
            .filter(rows -> rows.passed + 1 <= limit * rows.seen)
            .isPresent();
  }

  /** Whether no row seems to pass, if it is small enough to tell. */
  boolean seemsEmpty() {
    return table.rows() <= MAX_SAMPLE
        && sample((double) EXPECTED_PASSES / Math.max(1, table.rows()), MAX_SAMPLE)
            .filter(rows -> rows.passed == 0)
            .isPresent();
  }

  /** Whether its key is one integer with few gaps, for which Spark's broadcast is an array. */
  boolean hasDenseKey() {
    return Scala.<Attribute>list(relation.output()).stream()
        .filter(
            column ->
                table.lookupColumns().equals(List.of(column.name()))
                    && column.dataType() instanceof IntegralType)
        .flatMap(
            key ->
                Scala.optional(withColumnStatistics().stats().attributeStats().get(key)).stream())
        .anyMatch(
            key ->
                key.min().isDefined()
                    && ((Number) key.max().get()).doubleValue()
                            - ((Number) key.min().get()).doubleValue()
                        < 2.0 * table.rows());
  }

  /** Reads about so many rows, unless the statistics say that more than some share of them pass. */
  private Optional<Sample> sample(double share, int rows) {
    Optional<Expression> condition =
        filters.stream()
            .filter(filter -> !filter.exists(FilteredTable::needsExecution))
            .reduce(And::new);
    if (condition.isPresent()
        && relation.getTagValue(SAMPLE).isEmpty()
        && estimatedShare(condition.get()) <= share) {
      relation.setTagValue(SAMPLE, read(condition.get(), rows));
    }
    return Scala.optional(relation.getTagValue(SAMPLE));
  }

  private double estimatedShare(Expression condition) {
    try {
      return Scala.optional(
              new FilterEstimation(new Filter(condition, withColumnStatistics()))
                  .calculateFilterSelectivity(condition, true))
          .map(share -> (Double) share)
          .orElse(1.0);
    } catch (RuntimeException e) {
      // Spark's estimates fail on some conditions, such as a comparison with NaN.
      return 1;
    }
  }

  /**
   * Later Sparks ask a scan for these only if their cost-based optimizer is on. A plan keeps the
   * statistics that it has once computed.
   */
  private LogicalPlan withColumnStatistics() {
    SQLConf conf = new SQLConf();
    conf.setConfString(SQLConf.CBO_ENABLED().key(), "true");
    LogicalPlan copy = Plans.copy(relation);
    SQLConf.withExistingConf(conf, copy::stats);
    return copy;
  }

  /** Rows lie in the order of a hash, so the start of any piece is a random sample of it. */
  private Sample read(Expression condition, int rows) {
    List<Attribute> columns =
        Catalyst.referenced(Scala.list(relation.output()), List.of(condition));
    UnsafeProjection pack = Catalyst.projection(columns, columns);
    BasePredicate predicate = Predicate.create(condition, Scala.seq(columns));
    predicate.initialize(0);
    List<Supplier<RowScan>> pieces =
        table.pieces(
            columns.stream().map(Attribute::name).toList(),
            table.sizeInBytes() / SAMPLED_PIECES + 1);
    int count = Math.min(SAMPLED_PIECES, pieces.size());
    long seen = 0;
    long passed = 0;
    for (int i = 0; i < count; i++) {
      try (RowScan scan = pieces.get((int) ((long) i * pieces.size() / count)).get()) {
        while (seen < (i + 1L) * rows / count && scan.next()) {
          for (int row = 0; row < scan.get().numRows(); row++, seen++) {
            passed += mayPass(predicate, pack.apply(scan.get().getRow(row))) ? 1 : 0;
          }
        }
      }
    }
    return new Sample(seen, passed);
  }

  private static boolean mayPass(BasePredicate predicate, InternalRow row) {
    try {
      return predicate.eval(row);
    } catch (Exception e) {
      return true;
    }
  }

  private static boolean needsExecution(Expression expression) {
    return expression instanceof PlanExpression || expression instanceof NonSQLExpression;
  }
}
