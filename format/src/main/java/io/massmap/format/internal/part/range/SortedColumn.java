package io.massmap.format.internal.part.range;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.part.packed.encoding.BitField;

/**
 * Numbers at the start of some records, which rise within each run that is searched. Level 0 is the
 * records. Each level above has every 16th number of the one below, so that a search takes four
 * steps in each cache line or two. Immutable.
 */
final class SortedColumn {
  static final int LEVEL_BITS = 4;

  /** Each area of the index starts on a cache line. */
  static final int ALIGNMENT = 64;

  /** A run of so few bits is searched in its records alone, which have to be read anyway. */
  private static final int SHORT_RUN_BITS = 5;

  private final long base;
  private final long mask;
  private final long[] offsets;
  private final int[] strides;

  /**
   * {@code records} and {@code samples} say where the records and the levels above start. {@code
   * field} is added to {@code base}.
   */
  SortedColumn(
      Bytes file,
      long records,
      int recordSize,
      int count,
      long samples,
      long base,
      BitField field) {

    this.base = base;
    this.mask = field.mask();
    this.offsets = new long[levels(count)];
    this.strides = new int[offsets.length];

    // An empty run reads the number before its first.
    file.checkRange(Math.min(records, samples) - recordSize, 0);
    long next = samples;
    for (int level = 0; level < offsets.length; level++) {
      offsets[level] = level == 0 ? records : next;
      strides[level] = level == 0 ? recordSize : sampleSize(field);
      long size = (((count - 1L) >> (LEVEL_BITS * level)) + 1) * strides[level];
      file.checkRange(offsets[level], size + Long.BYTES);
      next = level == 0 ? next : next + size + (-size & (ALIGNMENT - 1));
    }
  }

  /** The highest has at most 16 numbers. */
  static int levels(int count) {
    return Math.max(1, (BitField.widthOf(Math.max(0, count - 1)) + LEVEL_BITS - 1) / LEVEL_BITS);
  }

  static int sampleSize(BitField field) {
    return (field.width() + Byte.SIZE - 1) / Byte.SIZE;
  }

  /**
   * All ones if the left is less, and otherwise 0. A branch would be mispredicted half the time.
   */
  static int isLess(long left, long right) {
    long difference = left - right;
    return (int) ((difference ^ ((left ^ right) & (difference ^ left))) >> 63);
  }

  long get(IndexPages pages, int record) {
    return base + (pages.get(offsets[0] + (long) record * strides[0]) & mask);
  }

  /**
   * For each place in {@code [from, to)}, searches the records after {@code at} up to {@code high},
   * and moves {@code at} to the last that is at most the target, if any is. The places that have
   * any such record go down the levels together.
   */
  void search(IndexPages pages, Cursors cursors, int from, int to) {
    Searches runs = cursors.searches;
    int end = from;
    int lengths = 0;
    for (int i = from; i < to; i++) {
      runs.places[end] = i;
      runs.at[end] = cursors.at[i];
      runs.high[end] = cursors.high[i];
      runs.targets[end] = cursors.targets[i];
      end += (cursors.at[i] - cursors.high[i]) >>> 31;
      lengths |= cursors.high[i] - cursors.at[i];
    }
    int bits = BitField.widthOf(lengths);
    int top = bits <= SHORT_RUN_BITS ? 0 : Math.min((bits - 1) / LEVEL_BITS, offsets.length - 1);
    for (int level = top; level > 0; level--) {
      // A page has two levels' worth of numbers, and a request costs the same for all of them.
      if (pages.isResident() || level % 2 == 0) {
        narrow(pages, level, runs, from, end);
      }
    }
    bisect(pages, 0, runs, runs.at, runs.high, from, end);
    for (int i = from; i < end; i++) {
      cursors.at[runs.places[i]] = runs.at[i];
    }
  }

  /** Leaves of each run what lies between two neighbours in a level. */
  private void narrow(IndexPages pages, int level, Searches runs, int from, int to) {
    int shift = LEVEL_BITS * level;
    for (int i = from; i < to; i++) {
      runs.sampleAt[i] = runs.at[i] >> shift;
      runs.sampleHigh[i] = runs.high[i] >> shift;
    }
    bisect(pages, level, runs, runs.sampleAt, runs.sampleHigh, from, to);
    for (int i = from; i < to; i++) {
      runs.at[i] = Math.max(runs.at[i], runs.sampleAt[i] << shift);
      runs.high[i] = Math.min(runs.high[i], (runs.sampleAt[i] << shift) | ((1 << shift) - 1));
    }
  }

  /**
   * Searches one level. Every run takes every step, so the loops have no branch and their reads
   * overlap.
   */
  private void bisect(
      IndexPages pages, int level, Searches runs, int[] at, int[] high, int from, int to) {
    long[] targets = runs.targets;
    long[] words = runs.words;
    long offset = offsets[level];
    long stride = strides[level];
    int lengths = 0;
    for (int i = from; i < to; i++) {
      lengths |= high[i] - at[i];
    }
    for (int step = Integer.highestOneBit(lengths); step > 0; step >>= 1) {
      for (int i = from; i < to; i++) {
        words[i] = offset + (at[i] + Math.min(step, high[i] - at[i])) * stride;
      }
      pages.getAll(words, from, to, level > 0 ? offsets[1] : IndexPages.NEVER);
      for (int i = from; i < to; i++) {
        at[i] += Math.min(step, high[i] - at[i]) & ~isLess(targets[i], base + (words[i] & mask));
      }
    }
  }

  /** What {@link #search} keeps of the places that it has to search, side by side. */
  static final class Searches {
    private final int[] places;
    private final int[] at;
    private final int[] high;
    private final int[] sampleAt;
    private final int[] sampleHigh;
    private final long[] targets;
    private final long[] words;

    Searches(int capacity) {
      places = new int[capacity];
      at = new int[capacity];
      high = new int[capacity];
      sampleAt = new int[capacity];
      sampleHigh = new int[capacity];
      targets = new long[capacity];
      words = new long[capacity];
    }
  }
}
