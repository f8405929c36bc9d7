package io.massmap.spark.internal.write.task;

import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.storage.Location;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.SortDirection;
import org.apache.spark.sql.connector.expressions.SortOrder;
import org.apache.spark.sql.types.StructType;

/**
 * The description of a write that its tasks get.
 *
 * @param input the columns of the rows to write, with the table's names and types, in any order
 * @param sharesTasks whether a task gets several hash parts, one after another, and not just one
 */
public record ExportSpec(
    Location location,
    TableDefinition definition,
    StructType input,
    RowKind kind,
    boolean dropNullKeys,
    boolean sharesTasks)
    implements Serializable {
  public ExportSpec withDefinition(TableDefinition other) {
    return new ExportSpec(location, other, input, kind, dropNullKeys, sharesTasks);
  }

  /** Where some of the table's columns are in the rows. */
  int[] ordinals(List<String> columns) {
    return columns.stream().mapToInt(input::fieldIndex).toArray();
  }

  /** The input's columns that are stored as rows, which leaves out those of a delete. */
  StructType storedColumns() {
    int count =
        switch (kind) {
          case UPSERTS -> input.size();
          case DELETES -> 0;
          case MIXED -> input.size() - 1;
          case CHANGES -> input.size() - 2;
        };
    return new StructType(Arrays.copyOf(input.fields(), count));
  }

  boolean isDelete(InternalRow row) {
    return switch (kind) {
      case UPSERTS -> false;
      case DELETES -> true;
      case MIXED -> row.getBoolean(input.size() - 1);
      case CHANGES -> row.getBoolean(input.size() - 2);
    };
  }

  boolean changesNothing(InternalRow row) {
    return kind == RowKind.CHANGES && row.isNullAt(input.size() - 2);
  }

  boolean isMatch(InternalRow row) {
    return kind == RowKind.CHANGES && row.getBoolean(input.size() - 1);
  }

  /**
   * The order to ask Spark for, since a task builds one partition at a time. Shared tasks have it
   * already.
   */
  public SortOrder[] order() {
    return definition.partitionBy().stream()
        .filter(name -> !sharesTasks)
        .map(
            name ->
                Expressions.sort(
                    Expressions.column(ColumnNames.quote(name)), SortDirection.ASCENDING))
        .toArray(SortOrder[]::new);
  }
}
