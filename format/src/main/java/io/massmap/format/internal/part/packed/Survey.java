package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.index.PerfectHash;
import io.massmap.format.internal.part.packed.encoding.ColumnWriter;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.RecordCursor;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The first pass over a file's entries, which settles its hash and the format of its rows. */
final class Survey {
  /** Unused slots take room, and a fuller table takes longer to build. */
  private static final double LOAD = 0.97;

  /** A shard has this many hashes or up to twice as many, so that it is built in the cache. */
  private static final int MIN_SHARD_SIZE = 1 << 15;

  final List<ColumnWriter> writers;
  final EntryBatch batch;
  long rows;
  long extraSlots;
  boolean hasCollisions;

  private final SignatureOrder order;

  /** The distinct hashes in each of a power of two of shards, which may prove too many. */
  private final int[] shardSizes;

  private long longestChain;

  /** Takes a count that the entries do not exceed. */
  Survey(Schema schema, SignatureOrder order, long atMost) {
    this.order = order;
    this.batch = new EntryBatch(schema);
    this.writers =
        batch.rows.fields().stream().map(field -> ColumnWriter.of(field, schema)).toList();
    this.shardSizes = new int[shardsFor(atMost)];
  }

  void read(RecordCursor entries) throws IOException {
    byte[] key = {};
    int keyLength = 0;
    long hash = 0;
    long chain = 0;
    for (; entries.next(); rows++) {
      if (rows > 0 && entries.hash() == hash) {
        extraSlots++;
        hasCollisions |=
            !Arrays.equals(
                key, 0, keyLength, entries.data(), entries.keyStart(), entries.valueStart());
      } else {
        hash = entries.hash();
        keyLength = entries.valueStart() - entries.keyStart();
        key = key.length < keyLength ? new byte[2 * keyLength] : key;
        System.arraycopy(entries.data(), entries.keyStart(), key, 0, keyLength);
        shardSizes[PerfectHash.shard(order.signature(entries), shardSizes.length)]++;
        chain = 0;
      }
      longestChain = Math.max(longestChain, ++chain);
      if (batch.add(entries, 0)) {
        observe();
      }
    }
    observe();
  }

  PerfectHash hash() {
    int shards = shardsFor(rows - extraSlots);
    int merged = shardSizes.length / shards;
    int fullest =
        IntStream.range(0, shards)
            .map(shard -> Arrays.stream(shardSizes, shard * merged, (shard + 1) * merged).sum())
            .max()
            .orElseThrow();
    return PerfectHash.sized(order.seed(), shards, fullest, LOAD);
  }

  RowFormat chooseFormat() {
    return RowFormat.choose(writers, longestChain, extraSlots);
  }

  private void observe() {
    batch.decode();
    for (int i = 0; i < writers.size(); i++) {
      writers.get(i).observe(batch.rows.column(i), batch.rows.size());
    }
  }

  private static int shardsFor(long hashes) {
    return (int) Long.highestOneBit(Math.max(1, hashes / MIN_SHARD_SIZE));
  }
}
