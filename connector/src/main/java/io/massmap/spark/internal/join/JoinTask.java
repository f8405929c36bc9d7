package io.massmap.spark.internal.join;

import io.massmap.spark.internal.lookup.LookupTable;
import io.massmap.spark.internal.lookup.RowLookup;
import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.util.TaskCompletionListener;
import scala.collection.Iterator;

/**
 * What a join sends to each task. It turns the probe side's rows or column batches into {@link
 * JoinedRows}, or with {@code packRows} into ordinary rows.
 */
record JoinTask(
    JoinKind kind,
    LookupTable table,
    List<Expression> probeKeys,
    List<Expression> conditions,
    JoinAttributes attributes,
    ProbeReading reading,
    JoinMetrics metrics,
    boolean isColumnar,
    boolean packRows)
    implements Scala.PartitionFunction {

  @Override
  public Iterator<?> apply(Iterator<?> input) {
    ProbeBatch probe =
        isColumnar
            ? new ColumnProbe(input, nullTests())
            : new RowProbe(input, attributes.probe(), reading.mayReadAhead());
    KeyColumns keys = new KeyColumns(keysToCompute(), attributes.probe(), table.hasUniqueKeys());
    List<String> columns = attributes.table().stream().map(Attribute::name).toList();
    RowLookup lookup = table.open(keys.types(), keys.ordinals(), columns);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) context -> lookup.close());
    JoinedRows rows =
        new JoinedRows(
            kind, probe, keys, lookup, new Conditions(conditions, attributes.pair()), metrics);
    return packRows
        ? new ProjectedRows(rows, attributes).iterator()
        : Scala.iterator(rows::next, () -> rows);
  }

  /** Spark computes no key for a table with no rows, so none may fail. */
  private List<Expression> keysToCompute() {
    return table.isEmpty()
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
                        .noneMatch(attributes.probe().get(ordinal)::semanticEquals))
        .toList();
  }
}
