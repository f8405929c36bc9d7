package io.massmap.format.internal.part.range;

import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.index.PerfectHash;
import io.massmap.format.internal.index.PilotSearch;
import io.massmap.format.internal.index.ShardSizes;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.sort.SpillBuffer;
import java.io.Closeable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes a {@link KeyDirectory}. It sees the rows twice, first to choose its shape. */
final class KeyDirectoryWriter implements Closeable {
  private final ShardSizes sizes;
  private final SpillBuffer slots;
  private int rows;
  private int count;
  private int nulls;
  private int mostRows;
  private int mostNulls;
  private @Nullable Shards shards;

  /** {@code atMost} is an upper bound on the number of rows. */
  KeyDirectoryWriter(long atMost, SortSpace space) {
    this.sizes = new ShardSizes(atMost);
    this.slots = new SpillBuffer(space);
  }

  void observe(Intervals batch) {
    rows += batch.size();
    for (int row = 0; row < batch.size(); row++) {
      if (batch.startsKey[row]) {
        sizes.add(batch.signatures[row]);
        count = 0;
        nulls = 0;
      }
      mostRows = Math.max(mostRows, ++count);
      mostNulls = Math.max(mostNulls, batch.startColumn.nulls[row] ? ++nulls : 0);
    }
  }

  /** Ends the first pass. */
  void choose(long seed) {
    shards = new Shards(sizes.hash(seed), KeyFormat.choose(rows, mostRows, mostNulls));
  }

  void write(Intervals batch) throws IOException {
    for (int row = 0; row < batch.size(); row++) {
      Objects.requireNonNull(shards).add(batch, row);
    }
  }

  /** Writes the areas, and returns their metadata. */
  Map<String, Object> finish(ChecksummedOutput out, boolean hasCollisions) throws IOException {
    Shards all = Objects.requireNonNull(shards);
    all.moveTo(all.hash.shards());
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("offset", SampleWriter.append(slots, out));
    map.put("pilots", SampleWriter.align(out));
    out.write(all.search.pilots());
    map.put("collisions", hasCollisions);
    all.hash.describe(map);
    all.format.describe(map);
    return map;
  }

  @Override
  public void close() throws IOException {
    slots.close();
  }

  /** Holds the keys of one shard at a time. */
  private final class Shards {
    final PerfectHash hash;
    final KeyFormat format;
    final PilotSearch search;
    private final long[] signatures;
    private final int[] firsts;
    private final int[] nullCounts;
    private int shard;
    private int next;

    Shards(PerfectHash hash, KeyFormat format) {
      this.hash = hash;
      this.format = format;
      this.search = new PilotSearch(hash);
      this.signatures = new long[hash.slotsPerShard()];
      this.firsts = new int[hash.slotsPerShard() + 1];
      this.nullCounts = new int[hash.slotsPerShard()];
    }

    void add(Intervals batch, int row) throws IOException {
      if (batch.startsKey[row]) {
        moveTo(PerfectHash.shard(batch.signatures[row], hash.shards()));
        int key = search.add(batch.signatures[row]);
        signatures[key] = batch.signatures[row];
        firsts[key] = next;
        nullCounts[key] = 0;
      }
      nullCounts[search.size() - 1] += batch.startColumn.nulls[row] ? 1 : 0;
      next++;
    }

    /** Writes the shards before one. */
    void moveTo(int later) throws IOException {
      for (; shard < later; shard++) {
        firsts[search.size()] = next;
        int[] chosen = search.finishShard();
        byte[] records = new byte[hash.slotsPerShard() * format.size() + Long.BYTES];
        for (int key = 0; key < chosen.length; key++) {
          int start = chosen[key] * format.size();
          format.fingerprint().put(records, start, signatures[key] & format.fingerprint().mask());
          format.first().put(records, start, firsts[key]);
          format.count().put(records, start, firsts[key + 1] - firsts[key]);
          format.nulls().put(records, start, nullCounts[key]);
        }
        slots.write(records, 0, records.length - Long.BYTES);
      }
    }
  }
}
