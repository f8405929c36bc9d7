package io.massmap.format.internal.part.rowwise;

/**
 * The parameters of a perfect hash, and the arithmetic that its builder and its reader share.
 *
 * <p>A key's hash is scrambled into a signature. The signature picks a shard, and a group within
 * it. Each group stores a pilot, which the builder chose so that the group's signatures fall on
 * free slots of the shard. A slot packs an offset, a length and a fingerprint, low bits first.
 */
record IndexShape(
    long seed,
    int shards,
    int groupsPerShard,
    int slotsPerShard,
    int offsetBits,
    int lengthBits,
    int slotBytes) {

  static final int PILOT_BYTES = 2;
  static final int LONG_SPAN_BYTES = 16;

  private static final long GOLDEN = 0x9e3779b97f4a7c15L;
  private static final long SCRAMBLER = 0xd6e8feb86659fd93L;

  /** A bijection, so distinct hashes keep distinct signatures. */
  static long signature(long hash, long seed) {
    long x = (hash ^ seed) * GOLDEN;
    x = (x ^ (x >>> 32)) * SCRAMBLER;
    return x ^ (x >>> 32);
  }

  static int shard(long signature, int shards) {
    return (int) (((signature >>> 32) * shards) >>> 32);
  }

  /** The group within the shard. It never falls as the signature rises within a shard. */
  int group(long signature) {
    return (int) (((((signature >>> 32) * shards) & 0xffffffffL) * groupsPerShard) >>> 32);
  }

  /** The slot within the shard. */
  int slot(long signature, int pilot) {
    return (int) (((((signature ^ (pilot * GOLDEN)) * SCRAMBLER) >>> 32) * slotsPerShard) >>> 32);
  }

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
    return (long) shards * slotsPerShard * slotBytes;
  }

  long pilotsSize() {
    return (long) shards * groupsPerShard * PILOT_BYTES;
  }
}
