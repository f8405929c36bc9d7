package io.massmap.spark.internal.write;

import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.storage.Location;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.types.StructType;

/**
 * What the tasks of a write need to know.
 *
 * @param input the columns of the rows to write, with the table's exact names
 * @param deletes whether those rows are keys to delete
 */
record Export(
    Location location,
    TableDefinition definition,
    StructType input,
    boolean deletes,
    boolean dropNullKeys)
    implements Serializable {
  /** Where some of the table's columns are in the rows. */
  int[] ordinals(List<String> columns) {
    return columns.stream().mapToInt(input::fieldIndex).toArray();
  }
}
