package io.massmap.spark.internal.join;

import io.massmap.spark.internal.shim.Scala;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.Partition;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.storage.BlockManagerId;
import scala.collection.Iterator;

/**
 * Rows whose tasks each prefer the host of one part. A part's host depends only on which hosts
 * there are, so every query finds it in the same cache, and losing a host moves only its own parts.
 */
final class PlacedRows extends RDD<InternalRow> {
  static final int ANYWHERE = -1;

  private static final long serialVersionUID = 1;

  private final transient int[] parts;
  private final transient List<String> hosts;

  /** {@code parts} has the part of each partition. */
  PlacedRows(RDD<InternalRow> rows, int[] parts) {
    super(rows, rows.elementClassTag());
    this.parts = parts;
    this.hosts =
        Scala.<BlockManagerId>list(SparkEnv.get().blockManager().master().getMemoryStatus().keys())
            .stream()
            .filter(executor -> !executor.isDriver())
            .map(BlockManagerId::host)
            .distinct()
            .toList();
  }

  /** Rendezvous hashing: the host that scores highest for this part. */
  static Optional<String> hostOf(int part, List<String> hosts) {
    return hosts.stream()
        .max(Comparator.comparingLong(host -> XXH64.hashInt(part, host.hashCode())));
  }

  @Override
  public Partition[] getPartitions() {
    return rows().partitions();
  }

  @Override
  public Iterator<InternalRow> compute(Partition partition, TaskContext context) {
    return rows().iterator(partition, context);
  }

  @Override
  public scala.collection.immutable.List<String> getPreferredLocations(Partition partition) {
    int part = parts[partition.index()];
    return Scala.seq(part == ANYWHERE ? List.of() : hostOf(part, hosts).stream().toList());
  }

  private RDD<InternalRow> rows() {
    return firstParent(elementClassTag());
  }
}
