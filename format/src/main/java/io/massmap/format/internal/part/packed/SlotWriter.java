package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.index.PerfectHash;
import io.massmap.format.internal.index.PilotSearch;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.sort.RecordCursor;
import io.massmap.format.internal.sort.RecordOrder;
import io.massmap.format.internal.sort.RecordSorter;
import io.massmap.format.internal.sort.SortRecord;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.sort.SpillBuffer;
import java.io.Closeable;
import java.io.IOException;

/**
 * The second pass over a file's entries, which writes its slots, its overflow area and its pilots.
 * Each shard's entries are sorted once more, by their slots, so that a scan reads every area in
 * order.
 */
final class SlotWriter implements Closeable {
  private final RowWriter writer;
  private final PerfectHash hash;
  private final RowFormat format;
  private final SortSpace space;
  private final ChecksummedOutput out;
  private final PilotSearch search;
  private final SpillBuffer extras;
  private final SpillBuffer overflow;

  private final byte[] unused;

  /** For each hash of a shard: how many rows have it, until the first of them is written. */
  private final int[] counts;

  private int[] slots = {};
  private int nextSlot;
  private long nextExtra;

  /** Entries that have, in place of their hash, its number within the shard. */
  private final class SlotOrder implements RecordOrder {
    @Override
    public int prefix(long number) {
      return slots[(int) number];
    }

    @Override
    public int compareTied(SortRecord left, SortRecord right) {
      return Long.compare(left.sequence(), right.sequence());
    }
  }

  SlotWriter(
      RowWriter writer,
      PerfectHash hash,
      RowFormat format,
      SortSpace space,
      ChecksummedOutput out) {
    this.writer = writer;
    this.hash = hash;
    this.format = format;
    this.space = space;
    this.out = out;
    this.search = new PilotSearch(hash);
    this.extras = new SpillBuffer(space);
    this.overflow = new SpillBuffer(space);

    this.unused = new byte[format.size()];
    this.counts = new int[hash.slotsPerShard()];
  }

  /** Writes the entries that the first pass read, and returns the length of the overflow area. */
  long write(RecordCursor entries) throws IOException {
    boolean more = entries.next();
    for (int shard = 0; shard < hash.shards(); shard++) {
      try (RecordSorter bySlot = space.newSorter(1)) {
        long previous = 0;
        for (long sequence = 0; more; more = entries.next()) {
          long signature = PerfectHash.signature(entries.hash(), hash.seed());
          if (PerfectHash.shard(signature, hash.shards()) != shard) {
            break;
          }
          int number =
              sequence > 0 && signature == previous ? search.size() - 1 : search.add(signature);
          counts[number]++;
          previous = signature;
          bySlot.add(
              number,
              sequence++,
              entries.data(),
              entries.keyStart(),
              entries.valueStart(),
              entries.end());
        }
        slots = search.finishShard();
        bySlot.sort(new SlotOrder());
        writeShard(bySlot.cursor());
      }
    }
    extras.copyTo(out);
    overflow.copyTo(out);
    out.write(search.pilots());
    return overflow.size();
  }

  @Override
  public void close() throws IOException {
    try (overflow) {
      extras.close();
    }
  }

  private void writeShard(RecordCursor entries) throws IOException {
    nextSlot = 0;
    while (entries.next()) {
      if (writer.batch.add(entries, (int) entries.hash())) {
        writeBatch();
      }
    }
    writeBatch();
    skipTo(hash.slotsPerShard());
  }

  private void writeBatch() throws IOException {
    byte[] encoded = writer.encode(format, overflow);
    RowBatch rows = writer.batch.rows;
    int size = format.size();
    for (int row = 0; row < rows.size(); row++) {
      int number = rows.keyNumbers[row];
      int count = counts[number];
      format.count().put(encoded, row * size, Math.max(1, count));
      if (count == 0) {
        extras.write(encoded, row * size, size);
        nextExtra++;
      } else {
        format.next().put(encoded, row * size, count > 1 ? nextExtra : 0);
        skipTo(slots[number]);
        out.write(encoded, row * size, size);
        nextSlot++;
        counts[number] = 0;
      }
    }
  }

  private void skipTo(int slot) throws IOException {
    for (; nextSlot < slot; nextSlot++) {
      out.write(unused);
    }
  }
}
