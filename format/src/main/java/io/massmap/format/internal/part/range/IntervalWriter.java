package io.massmap.format.internal.part.range;

import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.part.packed.encoding.BitField;
import io.massmap.format.internal.part.packed.encoding.RowAllocator;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.sort.SpillBuffer;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes the index's record for each row. It sees the rows twice, first to choose their format. */
final class IntervalWriter implements Closeable {
  private final SortSpace space;
  private final SpillBuffer records;
  private final IntervalLinks links = new IntervalLinks();
  private final LongSummaryStatistics starts = new LongSummaryStatistics();
  private final LongSummaryStatistics ends = new LongSummaryStatistics();
  private final byte[] record = new byte[IntervalFormat.MAX_SIZE + Long.BYTES];
  private int rows;
  private int keys;
  private int written;
  private boolean areApart = true;

  /** The greatest end of the hash so far. */
  private long furthest;

  private boolean wasOpen;

  // The bits that any link has.
  private int parents;
  private int skips;
  private int opens;

  private @Nullable IntervalFormat chosen;
  private @Nullable SampleWriter samples;
  private StartBuckets.@Nullable Writer buckets;

  IntervalWriter(SortSpace space) {
    this.space = space;
    this.records = new SpillBuffer(space);
  }

  void observe(Intervals batch) {
    rows += batch.size();
    for (int row = 0; row < batch.size(); row++) {
      keys += batch.startsKey[row] ? 1 : 0;
      if (!batch.startColumn.nulls[row]) {
        starts.accept(batch.starts.codes[row]);
      }
      if (batch.hasEnds && !batch.endColumn.nulls[row]) {
        ends.accept(batch.ends.codes[row]);
      }
      batch.link(row, links);
      if (batch.hasEnds) {
        noteOverlap(batch, row);
      }
      parents |= links.parent;
      skips |= links.skip;
      opens |= links.open;
    }
  }

  /** Ends the first pass. */
  void choose() {
    RowAllocator bits = new RowAllocator();
    BitField start = bits.bits(Math.max(1, widthOf(starts)));
    BitField end = bits.bits(widthOf(ends));
    BitField parent = bits.bits(BitField.widthOf(parents));
    BitField skip = bits.bits(BitField.widthOf(skips));
    BitField open = bits.bits(BitField.widthOf(opens));
    chosen =
        new IntervalFormat(
            bits.rowSize(), starts.getMin(), start, ends.getMin(), end, parent, skip, open);
    samples = new SampleWriter(rows, start, space);
    if (keys == 1 && starts.getCount() > 0) {
      buckets = new StartBuckets.Writer(rows, starts.getMax() - starts.getMin(), space);
    }
  }

  void write(Intervals batch) throws IOException {
    IntervalFormat format = Objects.requireNonNull(chosen);
    for (int row = 0; row < batch.size(); row++) {
      long start = batch.startColumn.nulls[row] ? 0 : batch.starts.codes[row] - format.startBase();
      Arrays.fill(record, 0, format.size(), (byte) 0);
      format.start().put(record, 0, start);
      if (batch.hasEnds && !batch.endColumn.nulls[row]) {
        format.end().put(record, 0, batch.ends.codes[row] - format.endBase());
      }
      batch.link(row, links);
      format.parent().put(record, 0, links.parent);
      format.skip().put(record, 0, links.skip);
      format.open().put(record, 0, links.open);
      records.write(record, 0, format.size());
      Objects.requireNonNull(samples).add(start);
      if (buckets != null && !batch.startColumn.nulls[row]) {
        buckets.add(written, start);
      }
      written++;
    }
  }

  /** Writes the areas, and returns their metadata. */
  Map<String, Object> finish(ChecksummedOutput out) throws IOException {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put("offset", SampleWriter.append(records, out));
    map.put("samples", Objects.requireNonNull(samples).writeTo(out));
    map.put("apart", areApart);
    if (buckets != null) {
      map.put("buckets", buckets.finish(rows, out));
    }
    Objects.requireNonNull(chosen).describe(map);
    return map;
  }

  @Override
  public void close() throws IOException {
    try (records) {
      if (samples != null) {
        samples.close();
      }
      if (buckets != null) {
        buckets.close();
      }
    }
  }

  private void noteOverlap(Intervals batch, int row) {
    boolean isFirst = batch.startsKey[row];
    areApart &=
        isFirst
            || (!wasOpen && !batch.startColumn.nulls[row] && furthest <= batch.starts.codes[row]);
    wasOpen = batch.endColumn.nulls[row];
    furthest = isFirst ? batch.ends.codes[row] : Math.max(furthest, batch.ends.codes[row]);
  }

  private static int widthOf(LongSummaryStatistics codes) {
    return codes.getCount() == 0 ? 0 : BitField.widthOf(codes.getMax() - codes.getMin());
  }
}
