package io.massmap.spark.internal.lookup;

import io.massmap.spark.internal.option.ReadSettings;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;

/**
 * One version of a table whose rows can be found by key. No key is null. Two are equal only if they
 * hold the same rows, and {@code toString} names the table in plans.
 */
public interface JoinTable extends Serializable {
  List<String> keyColumns();

  /** A point, or the start and the end of an interval; none unless it is a range table. */
  List<String> rangeColumns();

  /** Which of a key's rows are found. The values of its bounds follow each key. */
  RangeQuery range();

  /** Returns this range table with another {@link #range}. */
  JoinTable narrowed(RangeQuery query);

  /** The columns that choose among the table's partitions. In these, null finds null. */
  List<String> partitionColumns();

  boolean hasNullPartition();

  /** What a lookup is given for each row, which the rest of this type calls its key. */
  default List<String> lookupColumns() {
    return Stream.concat(partitionColumns().stream(), keyColumns().stream()).toList();
  }

  List<DataType> lookupTypes();

  /** Whether a lookup finds at most one row. */
  boolean hasUniqueKeys();

  /** The number of rows, or more. */
  long rows();

  long sizeInBytes();

  int fileCount();

  /** Whether each row that is found has to be parsed. */
  boolean parsesRows();

  /** How many characters every value of a CHAR key or partition column is known to have. */
  OptionalInt fixedLength(String column);

  /** Whether its files are on each executor's own disk, or on a mounted one. */
  boolean isLocal();

  ReadSettings settings();

  /** Cuts it into pieces of at most about so many bytes, each of which can be opened for a scan. */
  List<Supplier<RowScan>> pieces(List<String> columns, long size);

  /** Returns how to route the given keys of a probe side, unless the table's parts mix all keys. */
  Optional<Routing> routing(List<Expression> probeKeys);

  /**
   * Opens a lookup for one task.
   *
   * @param keyTypes the type of each key column in the probe rows: the table's own, or for an
   *     integer any other integer type; and then that of each bound
   * @param keyOrdinals where in the probe rows each key column is
   * @param columns the columns to return
   */
  RowLookup open(List<DataType> keyTypes, int[] keyOrdinals, List<String> columns);
}
