package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.index.PerfectHash;

/** The tail's index. Each slot packs an offset, a length and a fingerprint, low bits first. */
record IndexShape(PerfectHash hash, int offsetBits, int lengthBits, int slotBytes) {
  static final int LONG_SPAN_BYTES = 16;

  /** The length that marks a span too long for a slot; its offset then numbers a long span. */
  long longSpanMark() {
    return (1L << lengthBits) - 1;
  }

  /** Only the low {@link #slotBytes} of the result are stored. */
  long pack(long signature, long offset, long length) {
    return offset | length << offsetBits | signature << (offsetBits + lengthBits);
  }

  long offset(long slot) {
    return slot & ((1L << offsetBits) - 1);
  }

  /** Returns the slot's length, or 0 if its fingerprint is another signature's. */
  long length(long slot, long signature) {
    int spanBits = offsetBits + lengthBits;
    long difference = ((slot >>> spanBits) ^ signature) & ((1L << (8 * slotBytes - spanBits)) - 1);
    // Hits and misses may come in any mix, so a mask stands in for the branch.
    return (slot >>> offsetBits) & longSpanMark() & ((difference - 1) >> 63);
  }

  long slotsSize() {
    return hash.slots() * slotBytes;
  }

  long pilotsSize() {
    return hash.groups() * PerfectHash.PILOT_BYTES;
  }
}
