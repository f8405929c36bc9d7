package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;

/**
 * A file's buckets, decoded into memory. A lookup through it costs one read, of a whole bucket,
 * which suits remote files; it is also the only way into a file that has no tail.
 */
final class Directory implements Locator {
  /** An element is an array of three integers, so at least four bytes. */
  private static final int MIN_ELEMENT_SIZE = 4;

  private static final int MAX_ELEMENT_SIZE = 1 + 3 * 9;
  private static final int WINDOW = 1 << 18;

  private static final int HEADER_BITS = 3;

  /**
   * Where each bucket starts, and below that the size of its header, so that a lookup needs only
   * this array. A bucket ends where the next starts.
   */
  private final long[] starts;

  /** The number of entries in the buckets before each. */
  private final long[] entriesBefore;

  private Directory(int buckets) {
    starts = new long[buckets + 1];
    entriesBefore = new long[buckets + 1];
    starts[0] = (long) Header.SIZE << HEADER_BITS;
  }

  static int bucketOf(long hash, int buckets) {
    return (buckets & (buckets - 1)) == 0
        ? (int) hash & (buckets - 1)
        : (int) Long.remainderUnsigned(hash, buckets);
  }

  /** Reads the directory whose elements begin at {@code start}. */
  static Directory read(Bytes bytes, Header header, FileInfo info, long start) {
    long end = header.metadataEnd();
    if (info.buckets() > (end - start) / MIN_ELEMENT_SIZE) {
      throw new MessagePackException("its directory is too short for its buckets");
    }
    Directory directory = new Directory(info.buckets());
    MessagePackReader in = new MessagePackReader();
    long windowStart = start;
    for (int bucket = 0; bucket < info.buckets(); bucket++) {
      if (in.data().length - in.position() < MAX_ELEMENT_SIZE) {
        windowStart += in.position();
        byte[] window = new byte[(int) Math.min(WINDOW, end - windowStart)];
        bytes.read(windowStart, window, 0, window.length);
        in.pointTo(window, 0);
      }
      directory.readElement(bucket, in);
    }
    if (directory.offset(info.buckets()) != header.metadataOffset()
        || directory.entries(0, info.buckets()) != info.entries()) {
      throw new MessagePackException("its buckets do not add up to the whole");
    }
    return directory;
  }

  private void readElement(int bucket, MessagePackReader in) {
    in.expectArray(3);
    long offset = in.readLong();
    long length = in.readLong();
    long count = in.readLong();
    boolean fits = count == 0 ? length == 0 : offset == offset(bucket) && length > count;
    if (!fits || (length | count) >>> Integer.SIZE != 0) {
      throw new MessagePackException("bucket " + bucket + " is not where it belongs");
    }
    starts[bucket] |= count == 0 ? 0 : MessagePackWriter.arrayHeaderSize(count);
    starts[bucket + 1] = (offset(bucket) + length) << HEADER_BITS;
    entriesBefore[bucket + 1] = entriesBefore[bucket] + count;
  }

  long offset(int bucket) {
    return starts[bucket] >>> HEADER_BITS;
  }

  /** Sets the size of each bucket that has entries here. */
  void copyTo(BucketSizes sizes) {
    for (int bucket = 0; bucket < starts.length - 1; bucket++) {
      if (entries(bucket, bucket + 1) > 0) {
        sizes.set(bucket, entries(bucket, bucket + 1), offset(bucket + 1) - offset(bucket));
      }
    }
  }

  long entries(int fromBucket, int toBucket) {
    return entriesBefore[toBucket] - entriesBefore[fromBucket];
  }

  @Override
  public Span locate(long hash) {
    int bucket = bucketOf(hash, starts.length - 1);
    long start = offset(bucket) + (starts[bucket] & ((1 << HEADER_BITS) - 1));
    return new Span(start, offset(bucket + 1) - start);
  }

  @Override
  public boolean hasSingleEntrySpans() {
    return false;
  }
}
