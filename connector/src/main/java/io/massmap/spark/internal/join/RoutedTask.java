package io.massmap.spark.internal.join;

import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.MapOutputStatistics;
import org.apache.spark.sql.execution.CoalescedPartitionSpec;
import org.apache.spark.sql.execution.PartialReducerPartitionSpec;
import org.apache.spark.sql.execution.ShufflePartitionSpec;
import org.apache.spark.sql.execution.adaptive.ShufflePartitionsUtil;
import scala.Option;

/**
 * One task's share of the shuffled probe side of a routed join.
 *
 * @param part the part whose host should run it, or {@link PlacedRows#ANYWHERE}
 */
record RoutedTask(ShufflePartitionSpec input, int part) {
  /** A part that has more than this many shares of the rows is split. */
  private static final double MOST_SHARES = 1.5;

  /** A piece below this fraction of a share is joined to its neighbour. */
  private static final double SMALLEST_PIECE = 0.2;

  /** Gives each part that has rows a task, or several if it has far more than its share. */
  static List<RoutedTask> plan(MapOutputStatistics shuffle, long advisorySize, int cores) {
    long[] sizes = shuffle.bytesByPartitionId();
    long share = Math.max(advisorySize, Arrays.stream(sizes).sum() / Math.max(sizes.length, cores));
    List<RoutedTask> tasks = new ArrayList<>();
    // Empty partitions are read along with the next, since a map that is run again may fill them.
    int unread = 0;
    for (int part = 0; part < sizes.length; part++) {
      List<PartialReducerPartitionSpec> pieces =
          sizes[part] > MOST_SHARES * share ? split(shuffle, part, share) : List.of();
      if (!pieces.isEmpty()) {
        if (unread < part) {
          tasks.add(whole(unread, part, PlacedRows.ANYWHERE));
        }
        for (PartialReducerPartitionSpec piece : pieces) {
          tasks.add(new RoutedTask(piece, piece.startMapIndex() == 0 ? part : PlacedRows.ANYWHERE));
        }
        unread = part + 1;
      } else if (sizes[part] > 0 || part == sizes.length - 1) {
        tasks.add(whole(unread, part + 1, part));
        unread = part + 1;
      }
    }
    return tasks;
  }

  private static RoutedTask whole(int from, int to, int part) {
    return new RoutedTask(new CoalescedPartitionSpec(from, to, Option.empty()), part);
  }

  private static List<PartialReducerPartitionSpec> split(
      MapOutputStatistics shuffle, int part, long share) {
    return Scala.optional(
            ShufflePartitionsUtil.createSkewPartitionSpecs(
                shuffle.shuffleId(), part, share, SMALLEST_PIECE))
        .map(pieces -> Scala.<PartialReducerPartitionSpec>list(pieces))
        .orElse(List.of());
  }
}
