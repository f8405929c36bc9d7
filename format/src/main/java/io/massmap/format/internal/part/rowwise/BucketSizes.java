package io.massmap.format.internal.part.rowwise;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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

  /** Records a whole bucket, whose size includes its header. */
  void set(int bucket, long count, long size) {
    counts[bucket] = count;
    entryBytes[bucket] = size - MessagePackWriter.arrayHeaderSize(count);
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

  FileInfo describe(
      String hashName, @Nullable Object hashParameters, String keyType, String valueType) {
    int[] occupied = IntStream.range(0, counts.length).filter(b -> counts[b] > 0).toArray();
    return new FileInfo(
        Arrays.stream(counts).sum(),
        counts.length,
        occupied.length,
        occupied.length == 0 ? 0 : occupied[0],
        occupied.length == 0 ? 0 : occupied[occupied.length - 1] + 1,
        hashName,
        hashParameters,
        keyType,
        valueType);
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
