package io.massmap.spark.internal.source.table;

import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.PartitionedKeys;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.PartitionCodec;
import io.massmap.spark.internal.codec.ProbeKeys;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;

/** Probe keys for a table with several partitions. A null is a partition value like any other. */
final class PartitionKeys implements ProbeKeys {
  private final PartitionCodec codec;
  private final int[] partitionOrdinals;
  private final Map<String, Integer> numbers;
  private final ProbeKeys keys;
  private final PartitionedKeys batch;

  /**
   * The types and the ordinals are those of the partition columns, followed by those of the key.
   */
  PartitionKeys(
      TableDefinition table, Map<String, Integer> numbers, List<DataType> types, int[] ordinals) {
    int split = table.partitionBy().size();
    this.codec = new PartitionCodec(types.subList(0, split));
    this.partitionOrdinals = Arrays.copyOf(ordinals, split);
    this.keys =
        ProbeKeys.of(
            table.keyType(),
            types.subList(split, types.size()),
            Arrays.copyOfRange(ordinals, split, ordinals.length));
    this.batch = new PartitionedKeys(keys.batch(), table.parts());
    this.numbers = numbers;
  }

  @Override
  public KeyBatch batch() {
    return batch;
  }

  @Override
  public void clear() {
    keys.clear();
  }

  @Override
  public boolean add(InternalRow row) {
    Integer partition = numbers.get(codec.encode(row, partitionOrdinals));
    if (partition == null || !keys.add(row)) {
      return false;
    }
    batch.placeLast(partition);
    return true;
  }
}
