package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.index.PilotSearch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;

/** Writes the slots of one shard after another, and then what they refer to. */
final class ShardWriter {
  private final IndexShape shape;
  private final PilotSearch search;
  private final long[] packed;
  private final byte[] slots;
  private final ByteArrayOutputStream longSpans = new ByteArrayOutputStream();

  ShardWriter(IndexShape shape) {
    this.shape = shape;
    this.search = new PilotSearch(shape.hash());
    this.packed = new long[shape.hash().slotsPerShard()];
    this.slots = new byte[packed.length * shape.slotBytes() + Long.BYTES];
  }

  /** Adds the shard's next span, in the order of their signatures. */
  void add(long signature, long offset, long length) {
    packed[search.add(signature)] =
        length < shape.longSpanMark()
            ? shape.pack(signature, offset, length)
            : shape.pack(signature, addLongSpan(offset, length), shape.longSpanMark());
  }

  /** Places and writes what was added, and is then ready for the next shard. */
  void writeSlots(ChecksummedOutput out) throws IOException {
    int[] chosen = search.finishShard();
    long slotMask = (1L << (8 * shape.slotBytes())) - 1;
    for (int i = 0; i < chosen.length; i++) {
      int at = chosen[i] * shape.slotBytes();
      Words.putLong(slots, at, Words.getLong(slots, at) | (packed[i] & slotMask));
    }
    out.write(slots, 0, slots.length - Long.BYTES);
    Arrays.fill(slots, (byte) 0);
  }

  void writePilotsAndLongSpans(ChecksummedOutput out) throws IOException {
    out.write(search.pilots());
    out.write(longSpans.toByteArray());
  }

  private long addLongSpan(long offset, long length) {
    byte[] span = new byte[IndexShape.LONG_SPAN_BYTES];
    Words.putLong(span, 0, offset);
    Words.putLong(span, Long.BYTES, length);
    longSpans.writeBytes(span);
    return longSpans.size() / IndexShape.LONG_SPAN_BYTES - 1L;
  }
}
