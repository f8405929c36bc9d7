package io.massmap.spark.internal.write.task;

import io.massmap.format.internal.table.ColumnSummary;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.format.internal.table.TableSummary;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.source.table.Constraints;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.CharType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Gathers the statistics of the rows that one task writes. */
public final class RowTally implements Serializable {
  private static final long serialVersionUID = 1;

  private final int[] fieldIds;
  private final int[] ordinals;
  private final ColumnTally[] columns;
  private long rows;

  RowTally(ExportSpec export) {
    TableDefinition table = export.definition();
    StructType schema = RowLayout.of(table).schema();
    Map<String, ColumnTally> tallies = new LinkedHashMap<>();
    for (StructField column : export.storedColumns().fields()) {
      boolean isCharKey =
          Constraints.identity(table).contains(column.name())
              && Constraints.rawType(schema.apply(column.name())) instanceof CharType;
      ColumnTally.of(column.dataType(), isCharKey)
          .ifPresent(tally -> tallies.put(column.name(), tally));
    }
    List<String> names = List.copyOf(tallies.keySet());
    this.fieldIds = table.columns().select(names).stream().mapToInt(field -> field.id()).toArray();
    this.ordinals = export.ordinals(names);
    this.columns = tallies.values().toArray(ColumnTally[]::new);
  }

  /** Combines the tallies of all the tasks of a write. */
  public static TableSummary summarize(List<RowTally> tasks) {
    Map<Integer, List<ColumnTally>> byField = new HashMap<>();
    for (RowTally task : tasks) {
      for (int i = 0; i < task.columns.length; i++) {
        byField.computeIfAbsent(task.fieldIds[i], id -> new ArrayList<>()).add(task.columns[i]);
      }
    }
    Map<Integer, ColumnSummary> columns = new HashMap<>();
    byField.forEach((id, tallies) -> columns.put(id, ColumnTally.summarize(tallies)));
    return new TableSummary(tasks.stream().mapToLong(task -> task.rows).sum(), columns);
  }

  void add(InternalRow row) {
    rows++;
    for (int i = 0; i < columns.length; i++) {
      columns[i].add(row, ordinals[i]);
    }
  }
}
