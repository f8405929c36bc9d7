package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.index.PerfectHash;
import io.massmap.format.internal.sort.RecordCursor;
import io.massmap.format.internal.sort.RecordOrder;
import io.massmap.format.internal.sort.RecordSorter;
import io.massmap.format.internal.sort.SortRecord;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;

/**
 * Builds the perfect hash from each distinct key hash to the span of its entries. Keys whose hashes
 * collide share a bucket, and so a span; the index never has to tell them apart.
 *
 * <p>Spans are sorted by signature, which puts them in order of shard and group. One shard at a
 * time is then placed and written, so memory does not grow with the file, pilots apart.
 */
final class IndexWriter implements Closeable {
  /** Small enough that a shard's free slots fit the first-level cache. */
  private static final int KEYS_PER_SHARD = 1 << 16;

  private static final double LOAD = 0.94;

  private static final int MIN_FINGERPRINT_BITS = 8;
  private static final int MAX_SLOT_BYTES = 7;

  private final long seed;
  private final RecordSorter sorter;
  private final byte[] encodedEnd = new byte[Long.BYTES];
  private long added;
  private long spans;

  // Neighbours with one hash are joined before sorting, so a key with many entries costs nothing.
  private long pendingHash;
  private long pendingStart;
  private long pendingEnd;

  IndexWriter(long seed, BuildOptions options) {
    this.seed = seed;
    this.sorter = options.space.newSorter(1);
  }

  /** Adds the next entry of the file. */
  void add(long hash, long start, long end) throws IOException {
    if (hash != pendingHash || start != pendingEnd) {
      addPending();
      pendingHash = hash;
      pendingStart = start;
    }
    pendingEnd = end;
  }

  /** Writes the slots, the pilots and the long spans, for entries that end by {@code dataEnd}. */
  IndexShape writeTo(ChecksummedOutput out, long dataEnd) throws IOException {
    addPending();
    sorter.sort(new BySignature());
    IndexShape shape = chooseShape(dataEnd);
    ShardWriter shard = new ShardWriter(shape);
    SpanCursor span = new SpanCursor(sorter.cursor());
    boolean more = span.next();
    for (int number = 0; number < shape.hash().shards(); number++) {
      for (;
          more && PerfectHash.shard(span.signature, shape.hash().shards()) == number;
          more = span.next()) {
        shard.add(span.signature, span.start, span.end - span.start);
      }
      shard.writeSlots(out);
    }
    shard.writePilotsAndLongSpans(out);
    // Every field is read as a whole word, which must lie within the checksummed bytes.
    out.write(new byte[Long.BYTES]);
    return shape;
  }

  /** The number of distinct hashes, once written. */
  long spans() {
    return spans;
  }

  @Override
  public void close() throws IOException {
    sorter.close();
  }

  private void addPending() throws IOException {
    if (pendingEnd > 0) {
      Words.putLong(encodedEnd, 0, pendingEnd);
      sorter.add(
          PerfectHash.signature(pendingHash, seed), pendingStart, encodedEnd, 0, 0, Long.BYTES);
      added++;
    }
  }

  private IndexShape chooseShape(long dataEnd) throws IOException {
    int[] shardSizes = new int[Math.toIntExact(added / KEYS_PER_SHARD + 1)];
    long longest = 0;
    for (SpanCursor span = new SpanCursor(sorter.cursor()); span.next(); spans++) {
      shardSizes[PerfectHash.shard(span.signature, shardSizes.length)]++;
      longest = Math.max(longest, span.end - span.start);
    }
    int largest = Arrays.stream(shardSizes).max().orElseThrow();
    int offsetBits = bitsOf(dataEnd);
    int lengthBits =
        Math.min(bitsOf(longest + 1), 8 * MAX_SLOT_BYTES - MIN_FINGERPRINT_BITS - offsetBits);
    return new IndexShape(
        PerfectHash.sized(seed, shardSizes.length, largest, LOAD),
        offsetBits,
        lengthBits,
        (offsetBits + lengthBits + MIN_FINGERPRINT_BITS + 7) / 8);
  }

  private static int bitsOf(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value);
  }

  /** A span is a record with its signature for a hash, its start for a sequence, and its end. */
  private record BySignature() implements RecordOrder {
    @Override
    public int prefix(long signature) {
      return (int) (signature >>> Integer.SIZE);
    }

    @Override
    public int compareTied(SortRecord left, SortRecord right) {
      int order = Long.compareUnsigned(left.hash(), right.hash());
      return order != 0 ? order : Long.compare(left.sequence(), right.sequence());
    }
  }

  /** Gives one span for each signature, from its first entry to its last. */
  private static final class SpanCursor {
    private final RecordCursor records;
    private boolean more;
    private long signature;
    private long start;
    private long end;

    SpanCursor(RecordCursor records) throws IOException {
      this.records = records;
      this.more = records.next();
    }

    boolean next() throws IOException {
      if (!more) {
        return false;
      }
      signature = records.hash();
      start = records.sequence();
      for (; more && records.hash() == signature; more = records.next()) {
        end = Words.getLong(records.data(), records.valueStart());
      }
      return true;
    }
  }
}
