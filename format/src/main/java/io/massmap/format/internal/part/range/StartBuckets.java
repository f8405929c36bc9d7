package io.massmap.format.internal.part.range;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.json.JsonObject;
import io.massmap.format.internal.part.packed.encoding.BitField;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.sort.SpillBuffer;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;

/**
 * Spares a file with one hash most steps of a search. The starts are cut into buckets of one width,
 * and a table has the first row of each. Immutable.
 */
record StartBuckets(long offset, int count, int shift, long base) {
  static StartBuckets read(Bytes file, JsonObject map, long base) {
    StartBuckets buckets =
        new StartBuckets(map.number("offset"), map.integer("count"), map.integer("shift"), base);
    if (buckets.count < 1 || buckets.shift < 0 || buckets.shift >= Long.SIZE) {
      throw JsonObject.invalid("buckets");
    }
    file.checkRange(buckets.offset, (buckets.count + 1L) * Integer.BYTES);
    return buckets;
  }

  /** Narrows each search in {@code [from, to)} to the bucket of its target. */
  void narrow(IndexPages pages, Cursors cursors, int from, int to) {
    long[] words = cursors.words;
    for (int i = from; i < to; i++) {
      long target = cursors.targets[i];
      long bucket = ((target - base) & ~(long) SortedColumn.isLess(target, base)) >>> shift;
      words[i] = offset + Integer.BYTES * (bucket < 0 || bucket >= count ? count - 1 : bucket);
    }
    pages.getAll(words, from, to, IndexPages.NEVER);
    for (int i = from; i < to; i++) {
      int high = Math.min(cursors.high[i], (int) (words[i] >>> Integer.SIZE) - 1);
      cursors.at[i] = Math.max(cursors.at[i], Math.min(high, (int) words[i] - 1));
      cursors.high[i] = Math.max(high, cursors.at[i]);
    }
  }

  /** Writes the table, as it is given the rows. */
  static final class Writer implements Closeable {
    private final SpillBuffer table;
    private final int count;
    private final int shift;
    private final byte[] entry = new byte[Integer.BYTES];
    private int written;

    /** Has about a bucket for each row. The span is the greatest start less the least, unsigned. */
    Writer(int rows, long span, SortSpace space) {
      this.table = new SpillBuffer(space);
      this.shift = Math.max(0, BitField.widthOf(span) - Math.max(1, BitField.widthOf(rows) - 1));
      this.count = (int) (span >>> shift) + 1;
    }

    /** Adds a row whose start is not null. {@code start} is relative to the least start. */
    void add(int row, long start) throws IOException {
      fill(row, (int) (start >>> shift));
    }

    private void fill(int row, int lastBucket) throws IOException {
      Words.putInt(entry, 0, row);
      for (; written <= lastBucket; written++) {
        table.write(entry, 0, entry.length);
      }
    }

    /** Writes the area, and returns its metadata. */
    Map<String, Object> finish(int rows, ChecksummedOutput out) throws IOException {
      fill(rows, count);
      return new TreeMap<>(
          Map.of("offset", SampleWriter.append(table, out), "count", count, "shift", shift));
    }

    @Override
    public void close() throws IOException {
      table.close();
    }
  }
}
