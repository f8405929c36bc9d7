package io.massmap.spark.internal.write;

import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.range.RangeAddresser;
import io.massmap.format.internal.part.range.Splits;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.RowEncoder;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.write.task.TaskResults;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * Chooses where the parts of a range table end, from a pass over the keys and starts of its rows.
 */
record SplitSample(TableDefinition table) implements TaskResults.Task<SplitSample.Reservoir> {
  /** So many rows for each part give parts within about a tenth of one size. */
  private static final long ROWS_PER_PART = 256;

  private static final long MAX_ROWS = 1 << 20;

  /** What each task takes at least, since the input may be mostly in one. */
  private static final int MIN_ROWS_PER_TASK = 64;

  /** The split after each of some rows that were drawn from so many. */
  record Reservoir(List<String> splits, long rows) implements Serializable {}

  /** The rows have only the columns of {@link TableDefinition#rowKey}. */
  List<String> splitsOf(Dataset<Row> rowKeys) {
    Map<String, Double> weights = new HashMap<>();
    for (Reservoir task : TaskResults.collect(rowKeys, Reservoir.class, this)) {
      task.splits.forEach(
          split -> weights.merge(split, (double) task.rows / task.splits.size(), Double::sum));
    }
    return weights.isEmpty() ? unsampled(table) : Splits.balanced(weights, table.parts());
  }

  /** Keys are spread by their hashes. Without a key, nothing says where to cut. */
  static List<String> unsampled(TableDefinition table) {
    return table.key().isEmpty() ? List.of() : Splits.even(table.parts());
  }

  @Override
  public Reservoir run(scala.collection.Iterator<InternalRow> rows) {
    TaskContext task = TaskContext.get();
    long capacity =
        Math.max(
            MIN_ROWS_PER_TASK,
            Math.min(MAX_ROWS, ROWS_PER_PART * table.parts()) / task.numPartitions());
    SplittableRandom random = new SplittableRandom(task.partitionId());
    RowEncoder encoder = new RowEncoder(RowLayout.of(table).keyOnly(), table.rowKey());
    RangeAddresser addresser = table.newRangeAddresser();
    MessagePackWriter entry = new MessagePackWriter();
    List<String> splits = new ArrayList<>();
    long seen = 0;
    while (rows.hasNext()) {
      InternalRow row = rows.next();
      long place = ++seen <= capacity ? 0 : random.nextLong(seen);
      entry.clear();
      if (place < capacity && encoder.write(row, entry)) {
        addresser.hash(entry.buffer(), 0);
        if (splits.size() < capacity) {
          splits.add(addresser.split());
        } else {
          splits.set((int) place, addresser.split());
        }
      }
    }
    return new Reservoir(splits, seen);
  }
}
