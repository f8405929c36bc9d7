package io.massmap.spark.read;

import io.massmap.format.table.Manifest;
import io.massmap.format.table.PartFile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.internal.SQLConf;

/** What one task of a scan reads: a piece of a large part, or several small parts. */
record Split(List<Piece> pieces) implements InputPartition {
  /** The buckets in {@code [from, to)} of one part. */
  record Piece(PartFile file, int from, int to) implements Serializable {
    long bytes() {
      return (long) ((double) file.length() * (to - from) / file.buckets());
    }
  }

  /** Sizes the tasks by the settings that Spark's own file sources follow. */
  static List<Split> plan(Manifest manifest, OptionalInt limit) {
    SQLConf conf = SQLConf.get();
    long perCore = manifest.bytes() / SparkSession.active().sparkContext().defaultParallelism() + 1;
    long target =
        Math.max(
            1,
            Math.min(
                conf.filesMaxPartitionBytes(), Math.max(conf.filesOpenCostInBytes(), perCore)));
    List<Split> splits = new ArrayList<>();
    List<Piece> pending = new ArrayList<>();
    long pendingBytes = 0;
    long rows = 0;
    for (PartFile file : manifest.files()) {
      if (limit.isPresent() && rows >= limit.getAsInt()) {
        break;
      }
      rows += file.rows();
      for (Piece piece : cut(file, target)) {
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

  private static List<Piece> cut(PartFile file, long target) {
    long count = Math.min(file.buckets(), (file.length() - 1) / target + 1);
    return LongStream.range(0, count)
        .mapToObj(
            i ->
                new Piece(
                    file,
                    (int) (i * file.buckets() / count),
                    (int) ((i + 1) * file.buckets() / count)))
        .toList();
  }
}
