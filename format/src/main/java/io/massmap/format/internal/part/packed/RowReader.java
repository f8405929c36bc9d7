package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.bytes.Gather;

/**
 * A lookup's reader for one file, which copies given slots and decodes them. For one thread at a
 * time.
 */
sealed class RowReader permits SlotReader {
  final RowArea area;
  final RowFormat format;
  final Projection key;
  final Projection values;

  /** Has the wanted bytes of a row, and knows where the last copies are. */
  final Gather gather;

  /** The most rows to copy at a time. */
  final int maxRows;

  RowReader(RowArea area, Projection key, Projection values) {
    if (key.hasNulls()) {
      throw area.damage("a column of its key has nulls");
    }
    this.area = area;
    this.format = area.format;
    this.maxRows = format.batchSize(Integer.MAX_VALUE);
    this.key = key;
    this.values = values;
    this.gather = format.newGather(key, values);
  }

  /**
   * Copies the rows of {@code slots[from]} to {@code slots[to - 1]}, from {@code target[at]} on.
   */
  final void read(int[] slots, int from, int to, byte[] target, int at) {
    gather.select(slots, from, to, at);
    area.slots.gather(gather, target);
  }
}
