package io.massmap.format.internal.index;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Counts the distinct signatures of a file, to settle the shape of its {@link PerfectHash}. */
public final class ShardSizes {
  /** Unused slots take room, and a fuller table takes longer to build. */
  private static final double LOAD = 0.97;

  /** A shard has this many hashes or up to twice as many, so that it is built in the cache. */
  private static final int MIN_SHARD_SIZE = 1 << 15;

  /** For a power of two of shards, which may prove too many. */
  private final int[] sizes;

  private long total;

  /** {@code atMost} is an upper bound on the number of signatures. */
  public ShardSizes(long atMost) {
    this.sizes = new int[shardsFor(atMost)];
  }

  public void add(long signature) {
    sizes[PerfectHash.shard(signature, sizes.length)]++;
    total++;
  }

  public PerfectHash hash(long seed) {
    int shards = shardsFor(total);
    int merged = sizes.length / shards;
    int fullest =
        IntStream.range(0, shards)
            .map(shard -> Arrays.stream(sizes, shard * merged, (shard + 1) * merged).sum())
            .max()
            .orElseThrow();
    return PerfectHash.sized(seed, shards, fullest, LOAD);
  }

  private static int shardsFor(long hashes) {
    return (int) Long.highestOneBit(Math.max(1, hashes / MIN_SHARD_SIZE));
  }
}
