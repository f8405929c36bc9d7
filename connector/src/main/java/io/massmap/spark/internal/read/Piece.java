package io.massmap.spark.internal.read;

import java.io.Serializable;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;

/**
 * A range of one of a source's files, in whatever units that is made of: buckets, rows or slots.
 *
 * @param rows how many rows it has, which is exact only until it is cut
 */
public record Piece(int file, long from, long to, long bytes, long rows) implements Serializable {
  /** Cuts this into equal pieces of at most {@code size} bytes, as far as its units allow. */
  List<Piece> cut(long size) {
    long units = to - from;
    long count = Math.min(units, (bytes - 1) / size + 1);
    LongUnaryOperator start = i -> from + units / count * i + Math.min(i, units % count);
    return LongStream.range(0, count)
        .mapToObj(
            i ->
                new Piece(
                    file,
                    start.applyAsLong(i),
                    start.applyAsLong(i + 1),
                    bytes / count,
                    rows / count))
        .toList();
  }
}
