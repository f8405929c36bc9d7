package io.massmap.spark.internal.read;

import io.massmap.spark.internal.lookup.RangeMatch;
import io.massmap.spark.internal.lookup.RangeQuery;
import io.massmap.spark.internal.option.Settings;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.connector.expressions.aggregate.Aggregation;
import org.apache.spark.sql.connector.expressions.aggregate.CountStar;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownAggregates;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsPushDownV2Filters;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The builder of a scan, into which Spark pushes columns, key filters, a limit and a count. */
final class SourceScanBuilder
    implements SupportsPushDownRequiredColumns,
        SupportsPushDownV2Filters,
        SupportsPushDownLimit,
        SupportsPushDownAggregates {

  private final Settings settings;
  private Source source;
  private List<Predicate> filters = List.of();
  private StructType schema;
  private List<Predicate> pushed = List.of();
  private Optional<List<UnsafeRow>> keys = Optional.empty();
  private RangeQuery range = RangeQuery.ALL;
  private OptionalInt limit = OptionalInt.empty();
  private int counts;

  /**
   * Starts from a scan of everything.
   *
   * @param schema the table's columns, or some of them
   */
  SourceScanBuilder(Source source, StructType schema, Settings settings) {
    this.settings = settings;
    this.source = source;
    this.schema = schema;
  }

  /** Spark may ask for only some fields of a struct, but a struct is decoded whole. */
  @Override
  public void pruneColumns(StructType required) {
    schema =
        new StructType(
            Arrays.stream(required.fieldNames()).map(schema::apply).toArray(StructField[]::new));
  }

  @Override
  public Predicate[] pushPredicates(Predicate[] predicates) {
    List<Predicate> all = List.of(predicates);
    pushed = all.stream().filter(this::isSettled).toList();
    filters = all.stream().filter(predicate -> !isSettled(predicate)).toList();
    source = source.where(all.stream().filter(source::decides).toList());
    List<StructField> routing = source.routingFields();
    RangeMatch bounds =
        RowFilter.bounds(all, source.rangeColumns().stream().map(source.schema()::apply).toList());
    range = bounds.query();
    keys =
        KeyFilter.keys(
            routing,
            routing.isEmpty() ? List.of(List.of()) : source.partitions(),
            source.keyFields(),
            all,
            bounds.values());
    return filters.toArray(new Predicate[0]);
  }

  @Override
  public Predicate[] pushedPredicates() {
    return pushed.toArray(new Predicate[0]);
  }

  @Override
  public boolean pushLimit(int rows) {
    if (keys.isEmpty() && source.knowsRows()) {
      limit = OptionalInt.of(rows);
    }
    return limit.isPresent();
  }

  @Override
  public boolean supportCompletePushDown(Aggregation aggregation) {
    return keys.isEmpty()
        && limit.isEmpty()
        && source.knowsRows()
        && aggregation.groupByExpressions().length == 0
        && aggregation.aggregateExpressions().length > 0
        && Arrays.stream(aggregation.aggregateExpressions()).allMatch(CountStar.class::isInstance);
  }

  @Override
  public boolean pushAggregation(Aggregation aggregation) {
    counts = supportCompletePushDown(aggregation) ? aggregation.aggregateExpressions().length : 0;
    return counts > 0;
  }

  @Override
  public Scan build() {
    return counts > 0
        ? countScan()
        : new SourceScan(
            source,
            source.pieces(keys.isPresent() ? List.of() : filters),
            schema,
            keys,
            range,
            limit,
            settings);
  }

  /** Whether Spark need not apply a predicate again. */
  private boolean isSettled(Predicate predicate) {
    return source.decides(predicate) || KeyFilter.isAlwaysTrue(source.keyFields(), predicate);
  }

  /** Answers {@code count(*)} from a manifest or a header, in as many columns as ask for it. */
  private Scan countScan() {
    StructType columns = new StructType();
    for (int i = 0; i < counts; i++) {
      columns = columns.add("count" + i, DataTypes.LongType, false);
    }
    return new RowsScan(
        columns, List.of(Collections.nCopies(counts, source.rows())), "count of " + source);
  }
}
