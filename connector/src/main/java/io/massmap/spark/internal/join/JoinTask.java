package io.massmap.spark.internal.join;

import io.massmap.format.internal.lookup.Direction;
import io.massmap.spark.internal.lookup.JoinTable;
import io.massmap.spark.internal.lookup.RowLookup;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import java.util.UUID;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;

/**
 * The state that a join sends to each task. It turns the probe side's rows or column batches into
 * {@link JoinedRows}, or with {@code packRows} into ordinary rows.
 *
 * @param execution names the tasks that share a {@link RuntimeFilter}; null if each reads only a
 *     part of the table
 */
record JoinTask(
    JoinKind kind,
    JoinTable table,
    List<Expression> probeKeys,
    List<Expression> conditions,
    List<Expression> distance,
    JoinAttributes attributes,
    ProbeReading reading,
    JoinMetrics metrics,
    boolean isColumnar,
    boolean packRows,
    @Nullable UUID execution)
    implements Scala.PartitionFunction {

  @Override
  public Iterator<?> apply(Iterator<?> input) {
    ProbeBatch probe =
        isColumnar
            ? new ColumnProbe(input, nullTests())
            : new RowProbe(input, attributes.probe(), reading.mayReadAhead());
    KeyColumns keys =
        new KeyColumns(
            keysToCompute(),
            table.range().bounds().size(),
            attributes.probe(),
            table.hasUniqueKeys());
    List<String> columns = attributes.table().stream().map(Attribute::name).toList();
    RowLookup lookup = table.open(keys.types(), keys.ordinals(), columns);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) context -> lookup.close());
    List<Expression> filters = filters();
    RuntimeFilter filter =
        execution == null || filters.isEmpty() || !table.rangeColumns().isEmpty()
            ? null
            : new RuntimeFilter(
                QualifyingKeys.shared(execution, table, filters, attributes.table()),
                keys.types(),
                keys.ordinals());
    Conditions untested = new Conditions(conditions, attributes.pair(), filters.size());
    Direction closest = table.range().closest();
    if (closest != null) {
      lookup.judgeBy(
          new ClosestRows(
              probe, keys, lookup.rows(), untested, distance, closest, attributes.pair()));
      untested = new Conditions(List.of(), List.of(), 0);
    }
    JoinedRows rows = new JoinedRows(kind, probe, keys, lookup, untested, filter, metrics);
    return packRows
        ? new ProjectedRows(rows, attributes).iterator()
        : Scala.iterator(rows::next, () -> rows);
  }

  /** The first conditions, for as long as they read only the table. */
  private List<Expression> filters() {
    return conditions.stream()
        .takeWhile(
            condition -> Catalyst.referenced(attributes.probe(), List.of(condition)).isEmpty())
        .toList();
  }

  /** Spark computes no key for a table with no rows, so none may fail. */
  private List<Expression> keysToCompute() {
    return table.rows() == 0
        ? probeKeys.stream()
            .map(key -> key instanceof Attribute ? key : new Literal(null, key.dataType()))
            .toList()
        : probeKeys;
  }

  /** A null key matches nothing, so a join that drops such rows need not test for it twice. */
  private List<Integer> nullTests() {
    return reading.notNull().stream()
        .filter(
            ordinal ->
                kind.returnsMisses
                    || probeKeys.stream()
                        .limit(table.lookupColumns().size())
                        .noneMatch(attributes.probe().get(ordinal)::semanticEquals))
        .toList();
  }
}
