package io.massmap.format.internal.part.rowwise;

import io.massmap.format.MassMapException;
import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.bytes.Words;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Places the signatures of one shard after another in slots, by finding each group a pilot. */
final class ShardWriter {
  private static final int MAX_PILOT = 0xffff;

  private final IndexShape shape;
  private final long[] signatures;
  private final long[] packed;
  private final int[] chosenSlots;
  private final long[] taken;
  private final byte[] slots;
  private final ByteArrayOutputStream pilots = new ByteArrayOutputStream();
  private final ByteArrayOutputStream longSpans = new ByteArrayOutputStream();
  private int size;

  ShardWriter(IndexShape shape) {
    this.shape = shape;
    this.signatures = new long[shape.slotsPerShard()];
    this.packed = new long[shape.slotsPerShard()];
    this.chosenSlots = new int[shape.slotsPerShard()];
    this.taken = new long[shape.slotsPerShard() / Long.SIZE + 1];
    this.slots = new byte[shape.slotsPerShard() * shape.slotBytes() + Long.BYTES];
  }

  /** Takes the shard's spans in the order of their signatures. */
  void add(long signature, long offset, long length) {
    signatures[size] = signature;
    packed[size++] =
        length < shape.longSpanMark()
            ? shape.pack(signature, offset, length)
            : shape.pack(signature, addLongSpan(offset, length), shape.longSpanMark());
  }

  /** Places and writes what was added, and is then ready for the next shard. */
  void writeSlots(ChecksummedOutput out) throws IOException {
    int[] bounds = groupBounds();
    ByteBuffer shardPilots =
        ByteBuffer.allocate(shape.groupsPerShard() * IndexShape.PILOT_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int group : largestFirst(bounds)) {
      int pilot = place(bounds[group], bounds[group + 1]);
      shardPilots.putShort(group * IndexShape.PILOT_BYTES, (short) pilot);
    }
    pilots.writeBytes(shardPilots.array());

    long slotMask = (1L << (8 * shape.slotBytes())) - 1;
    for (int i = 0; i < size; i++) {
      int at = chosenSlots[i] * shape.slotBytes();
      Words.putLong(slots, at, Words.getLong(slots, at) | (packed[i] & slotMask));
    }
    out.write(slots, 0, slots.length - Long.BYTES);
    Arrays.fill(slots, (byte) 0);
    Arrays.fill(taken, 0);
    size = 0;
  }

  void writePilotsAndLongSpans(ChecksummedOutput out) throws IOException {
    out.write(pilots.toByteArray());
    out.write(longSpans.toByteArray());
  }

  private long addLongSpan(long offset, long length) {
    byte[] span = new byte[IndexShape.LONG_SPAN_BYTES];
    Words.putLong(span, 0, offset);
    Words.putLong(span, Long.BYTES, length);
    longSpans.writeBytes(span);
    return longSpans.size() / IndexShape.LONG_SPAN_BYTES - 1L;
  }

  private int[] groupBounds() {
    int[] bounds = new int[shape.groupsPerShard() + 1];
    for (int i = 0; i < size; i++) {
      bounds[shape.group(signatures[i]) + 1]++;
    }
    for (int group = 1; group < bounds.length; group++) {
      bounds[group] += bounds[group - 1];
    }
    return bounds;
  }

  /** Large groups need many free slots at once, so they go while most are free. */
  private static int[] largestFirst(int[] bounds) {
    return IntStream.range(0, bounds.length - 1)
        .mapToLong(group -> (long) (bounds[group] - bounds[group + 1]) << Integer.SIZE | group)
        .sorted()
        .mapToInt(sizeAndGroup -> (int) sizeAndGroup)
        .toArray();
  }

  /**
   * Returns the first pilot that gives each signature in the range a free slot, and takes those.
   */
  private int place(int from, int to) {
    for (int pilot = 0; pilot <= MAX_PILOT; pilot++) {
      if (allFree(from, to, pilot) && tryTake(from, to, pilot)) {
        return pilot;
      }
    }
    // The odds are below 2^-100 for each group, whatever the keys, because they cannot fix the
    // seed.
    throw new MassMapException("No perfect hash was found for these keys. Use another hash seed.");
  }

  /** Whether a slot is free is a coin toss, so testing them all beats a branch for each. */
  private boolean allFree(int from, int to, int pilot) {
    long any = 0;
    for (int i = from; i < to; i++) {
      int slot = shape.slot(signatures[i], pilot);
      any |= taken[slot >>> 6] >>> slot;
    }
    return (any & 1) == 0;
  }

  /** Fails, changing nothing, if two of the signatures want the same slot. */
  private boolean tryTake(int from, int to, int pilot) {
    for (int i = from; i < to; i++) {
      int slot = shape.slot(signatures[i], pilot);
      if ((taken[slot >>> 6] & (1L << slot)) != 0) {
        for (int earlier = from; earlier < i; earlier++) {
          taken[chosenSlots[earlier] >>> 6] ^= 1L << chosenSlots[earlier];
        }
        return false;
      }
      taken[slot >>> 6] |= 1L << slot;
      chosenSlots[i] = slot;
    }
    return true;
  }
}
