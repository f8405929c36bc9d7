package io.massmap.spark.internal.read;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.internal.SQLConf;

/** One task's share of a scan: a piece of a large part, or several small parts. */
record Split(List<Piece> pieces) implements InputPartition {

  /** Sizes the tasks by the settings that Spark's own file sources follow. */
  static List<Split> plan(List<Piece> files, OptionalInt limit) {
    long bytes = files.stream().mapToLong(Piece::bytes).sum();
    SQLConf conf = SQLConf.get();
    long perCore = bytes / SparkSession.active().sparkContext().defaultParallelism() + 1;
    long target =
        Math.max(
            1,
            Math.min(
                conf.filesMaxPartitionBytes(), Math.max(conf.filesOpenCostInBytes(), perCore)));
    List<Split> splits = new ArrayList<>();
    List<Piece> pending = new ArrayList<>();
    long pendingBytes = 0;
    long rows = 0;
    for (Piece file : files) {
      if (limit.isPresent() && rows >= limit.getAsInt()) {
        break;
      }
      rows += file.rows();
      for (Piece piece : file.cut(target)) {
        if (!pending.isEmpty() && pendingBytes + piece.bytes() > target) {
          splits.add(new Split(List.copyOf(pending)));
          pending.clear();
          pendingBytes = 0;
        }
        pending.add(piece);
        pendingBytes += piece.bytes();
      }
    }
    if (!pending.isEmpty()) {
      splits.add(new Split(List.copyOf(pending)));
    }
    return splits;
  }
}
