package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.VerifiedOnce;
import io.massmap.format.internal.index.PerfectHash;
import org.jspecify.annotations.Nullable;

/** The tail's index, read where it lies: a pilot, then a slot, for each key. */
final class PerfectHashIndex implements Locator {
  private final VerifiedOnce bytes;
  private final IndexShape shape;
  private final PerfectHash index;
  private final long slotsOffset;
  private final long pilotsOffset;
  private final long longSpansOffset;
  private final boolean singleEntrySpans;

  private PerfectHashIndex(VerifiedOnce bytes, Footer footer) {
    this.bytes = bytes;
    this.shape = footer.index();
    this.index = shape.hash();
    this.slotsOffset = footer.slotsOffset();
    this.pilotsOffset = footer.pilotsOffset();
    this.longSpansOffset = footer.longSpansOffset();
    this.singleEntrySpans = footer.singleEntrySpans();
  }

  /** Returns null for bytes that are not resident, where three reads a key would be too many. */
  static @Nullable PerfectHashIndex of(Bytes bytes, @Nullable Footer footer) {
    return footer != null && bytes instanceof VerifiedOnce resident
        ? new PerfectHashIndex(resident, footer)
        : null;
  }

  VerifiedOnce bytes() {
    return bytes;
  }

  @Override
  public Span locate(long hash) {
    long signature = PerfectHash.signature(hash, index.seed());
    long pilot = bytes.getLong(pilotPosition(signature));
    long slot = bytes.getLong(slotPosition(signature, pilot));
    long offset = shape.offset(slot);
    long length = shape.length(slot, signature);
    if (length == shape.longSpanMark()) {
      Span span = longSpan(offset);
      offset = span.offset();
      length = span.length();
    }
    return new Span(offset, length);
  }

  /**
   * Each stage runs over all the keys before the next begins, and the stages that read do nothing
   * else, so that their cache misses overlap. The two result arrays carry the work in between.
   */
  @Override
  public void locateAll(long[] hashes, int from, int to, long[] offsets, long[] lengths) {
    long[] words = offsets;
    long[] signatures = lengths;
    for (int i = from; i < to; i++) {
      signatures[i] = PerfectHash.signature(hashes[i], index.seed());
      words[i] = pilotPosition(signatures[i]);
    }
    bytes.getLongs(words, from, to);
    for (int i = from; i < to; i++) {
      words[i] = slotPosition(signatures[i], words[i]);
    }
    bytes.getLongs(words, from, to);
    for (int i = from; i < to; i++) {
      lengths[i] = shape.length(words[i], signatures[i]);
      offsets[i] = shape.offset(words[i]);
      if (lengths[i] == shape.longSpanMark()) {
        Span span = longSpan(offsets[i]);
        offsets[i] = span.offset();
        lengths[i] = span.length();
      }
    }
  }

  @Override
  public boolean hasSingleEntrySpans() {
    return singleEntrySpans;
  }

  private long pilotPosition(long signature) {
    return pilotsOffset + index.group(signature) * PerfectHash.PILOT_BYTES;
  }

  private long slotPosition(long signature, long pilotWord) {
    return slotsOffset + index.slot(signature, (int) pilotWord & 0xffff) * shape.slotBytes();
  }

  private Span longSpan(long number) {
    long position = longSpansOffset + number * IndexShape.LONG_SPAN_BYTES;
    bytes.checkRange(position, IndexShape.LONG_SPAN_BYTES);
    Span span = new Span(bytes.getLong(position), bytes.getLong(position + Long.BYTES));
    bytes.checkRange(span.offset(), span.length());
    return span;
  }
}
