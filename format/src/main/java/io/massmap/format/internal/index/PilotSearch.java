package io.massmap.format.internal.index;

import io.massmap.format.MassMapException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Places the signatures of one shard after another in slots, by finding each group a pilot. */
public final class PilotSearch {
  private static final int MAX_PILOT = 0xffff;

  private final PerfectHash shape;
  private final long[] signatures;
  private final int[] chosenSlots;
  private final long[] taken;
  private final ByteArrayOutputStream pilots = new ByteArrayOutputStream();
  private int size;

  public PilotSearch(PerfectHash shape) {
    this.shape = shape;
    this.signatures = new long[shape.slotsPerShard()];
    this.chosenSlots = new int[shape.slotsPerShard()];
    this.taken = new long[shape.slotsPerShard() / Long.SIZE + 1];
  }

  /** Adds the shard's next distinct signature, in rising order, and returns its number. */
  public int add(long signature) {
    signatures[size] = signature;
    return size++;
  }

  /** How many signatures the shard has so far. */
  public int size() {
    return size;
  }

  /** Returns the slot within the shard of each signature, and is then ready for the next shard. */
  public int[] finishShard() {
    int[] bounds = groupBounds();
    ByteBuffer shardPilots =
        ByteBuffer.allocate(shape.groupsPerShard() * PerfectHash.PILOT_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    for (int group : largestFirst(bounds)) {
      int pilot = place(bounds[group], bounds[group + 1]);
      shardPilots.putShort(group * PerfectHash.PILOT_BYTES, (short) pilot);
    }
    pilots.writeBytes(shardPilots.array());
    int[] slots = Arrays.copyOf(chosenSlots, size);
    Arrays.fill(taken, 0);
    size = 0;
    return slots;
  }

  /** The pilots of the shards so far, as a file has them. */
  public byte[] pilots() {
    return pilots.toByteArray();
  }

  private int[] groupBounds() {
    int[] bounds = new int[shape.groupsPerShard() + 1];
    for (int i = 0; i < size; i++) {
      bounds[shape.groupInShard(signatures[i]) + 1]++;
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
      int slot = shape.slotInShard(signatures[i], pilot);
      any |= taken[slot >>> 6] >>> slot;
    }
    return (any & 1) == 0;
  }

  /** Fails, changing nothing, if two of the signatures want the same slot. */
  private boolean tryTake(int from, int to, int pilot) {
    for (int i = from; i < to; i++) {
      int slot = shape.slotInShard(signatures[i], pilot);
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
