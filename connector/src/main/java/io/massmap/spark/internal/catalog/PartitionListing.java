package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.ColumnNames;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.catalog.SupportsPartitionManagement;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * {@code SHOW PARTITIONS}. A partition exists for as long as it has files, and has no other state.
 */
interface PartitionListing extends SupportsPartitionManagement {
  PathTable source();

  @Override
  default StructType partitionSchema() {
    ColumnNames columns = new ColumnNames(source().schema(), false);
    return new StructType(
        Partitioning.columnsOf(List.of(partitioning())).stream()
            .flatMap(name -> columns.find(name).stream())
            .toArray(StructField[]::new));
  }

  @Override
  default InternalRow[] listPartitionIdentifiers(String[] names, InternalRow wanted) {
    StructType columns = partitionSchema();
    return source().partitions().stream()
        .filter(
            values ->
                IntStream.range(0, names.length)
                    .allMatch(
                        i ->
                            Objects.deepEquals(
                                values.get(columns.fieldIndex(names[i])),
                                wanted.get(i, columns.apply(names[i]).dataType()))))
        .map(values -> new GenericInternalRow(values.toArray()))
        .toArray(InternalRow[]::new);
  }

  @Override
  default Map<String, String> loadPartitionMetadata(InternalRow partition) {
    return Map.of();
  }

  @Override
  default void createPartition(InternalRow partition, Map<String, String> properties) {
    throw refusal();
  }

  @Override
  default boolean dropPartition(InternalRow partition) {
    throw refusal();
  }

  @Override
  default boolean truncatePartition(InternalRow partition) {
    throw refusal();
  }

  @Override
  default void replacePartitionMetadata(InternalRow partition, Map<String, String> properties) {
    throw refusal();
  }

  private InvalidInputException refusal() {
    return new InvalidInputException(
        "Cannot alter the partitions of " + name(),
        "partitions are created and removed with their rows; use INSERT, or DELETE FROM with a condition on the partition columns");
  }
}
