package io.massmap.format.file;

import io.massmap.format.InvalidInputException;
import io.massmap.format.msgpack.MessagePackWriter;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The size of every bucket, measured before writing, since the header comes first in a stream. */
final class BucketSizes {
  private final long[] counts;

  /** The bytes of each bucket's entries, without its header. */
  private final long[] entryBytes;

  BucketSizes(int buckets) {
    counts = new long[buckets];
    entryBytes = new long[buckets];
  }

  void add(int bucket, long entrySize) {
    counts[bucket]++;
    entryBytes[bucket] += entrySize;
  }

  long count(int bucket) {
    return counts[bucket];
  }

  long size(int bucket) {
    long count = counts[bucket];
    return count == 0 ? 0 : MessagePackWriter.arrayHeaderSize(count) + entryBytes[bucket];
  }

  long totalSize() {
    return IntStream.range(0, counts.length).mapToLong(this::size).sum();
  }

  void checkLimit(long limit) {
    for (int bucket = 0; bucket < counts.length; bucket++) {
      if (size(bucket) > limit) {
        throw new InvalidInputException(
            "bucketSizeLimit",
            "bucket %d has %d bytes in %d entries, over the limit of %d; raise the limit or use more buckets"
                .formatted(bucket, size(bucket), counts[bucket], limit));
      }
    }
  }

  FileInfo describe(BuildOptions options) {
    int[] occupied = IntStream.range(0, counts.length).filter(b -> counts[b] > 0).toArray();
    return new FileInfo(
        Arrays.stream(counts).sum(),
        counts.length,
        occupied.length,
        occupied.length == 0 ? 0 : occupied[0],
        occupied.length == 0 ? 0 : occupied[occupied.length - 1] + 1,
        options.hash.name(),
        options.hash.parameters(),
        options.keyType.rustName(),
        options.valueType);
  }

  void writeDirectory(MessagePackWriter out) {
    long offset = Header.SIZE;
    for (int bucket = 0; bucket < counts.length; bucket++) {
      out.writeArrayHeader(3);
      out.writeLong(counts[bucket] == 0 ? 0 : offset);
      out.writeLong(size(bucket));
      out.writeLong(counts[bucket]);
      offset += size(bucket);
    }
  }
}
