package io.massmap.format.internal.part.range;

import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.part.packed.encoding.BitField;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.sort.SpillBuffer;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Collects the levels of a {@link SortedColumn} that lie above its records. */
final class SampleWriter implements Closeable {
  private final List<SpillBuffer> levels;
  private final int size;
  private final byte[] word = new byte[Long.BYTES];
  private int added;

  SampleWriter(int count, BitField field, SortSpace space) {
    this.levels =
        Stream.generate(() -> new SpillBuffer(space))
            .limit(SortedColumn.levels(count) - 1L)
            .toList();
    this.size = SortedColumn.sampleSize(field);
  }

  /** Writes a buffer from the start of a cache line, and returns where that is. */
  static long append(SpillBuffer area, ChecksummedOutput out) throws IOException {
    long offset = align(out);
    area.copyTo(out);
    return offset;
  }

  static long align(ChecksummedOutput out) throws IOException {
    out.write(new byte[(int) -out.position() & (SortedColumn.ALIGNMENT - 1)]);
    return out.position();
  }

  /** Adds the field of the next record. */
  void add(long field) throws IOException {
    int height =
        Math.min(levels.size(), Long.numberOfTrailingZeros(added++) / SortedColumn.LEVEL_BITS);
    Words.putLong(word, 0, field);
    for (int level = 0; level < height; level++) {
      levels.get(level).write(word, 0, size);
    }
  }

  /** Returns where the first level starts. */
  long writeTo(ChecksummedOutput out) throws IOException {
    long offset = align(out);
    for (SpillBuffer level : levels) {
      append(level, out);
    }
    return offset;
  }

  @Override
  public void close() throws IOException {
    for (SpillBuffer level : levels) {
      level.close();
    }
  }
}
