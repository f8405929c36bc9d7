package io.massmap.spark.internal.lookup;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;

/**
 * One version of a table whose rows can be found by key. No key is null. Two are equal only if they
 * hold the same rows, and {@code toString} names the table in plans.
 */
public interface LookupTable extends Serializable {
  List<String> keyColumns();

  /** The columns that choose among the table's partitions. In these, null finds null. */
  List<String> partitionColumns();

  boolean hasNullPartition();

  /** What a lookup is given for each row, which the rest of this type calls its key. */
  default List<String> lookupColumns() {
    return Stream.concat(partitionColumns().stream(), keyColumns().stream()).toList();
  }

  /** Whether a lookup finds at most one row. */
  boolean hasUniqueKeys();

  /** Whether it is known to have no rows. */
  boolean isEmpty();

  long sizeInBytes();

  /** The most of this table that an executor can keep on its disk. */
  long diskCapacity();

  /** Returns how to route the given keys of a probe side, unless the table's parts mix all keys. */
  Optional<Routing> routing(List<Expression> probeKeys);

  /**
   * Opens a lookup for one task.
   *
   * @param keyTypes the type of each key column in the probe rows: the table's own, or for an
   *     integer any other integer type
   * @param keyOrdinals where in the probe rows each key column is
   * @param columns the columns to return
   */
  RowLookup open(List<DataType> keyTypes, int[] keyOrdinals, List<String> columns);
}
