package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.part.packed.encoding.ColumnWriter;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.SpillBuffer;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Turns entries into packed rows. It sees each twice: {@link #observe}, then {@link #chooseFormat}
 * once, and then {@link #encode}. For one thread.
 */
public final class RowWriter {
  /** The batch to which entries are added. */
  public final EntryBatch batch;

  private final List<ColumnWriter> writers;
  private byte[] encoded = {};

  public RowWriter(Schema schema) {
    this.batch = new EntryBatch(schema);
    this.writers =
        batch.rows.fields().stream().map(field -> ColumnWriter.of(field, schema)).toList();
  }

  /** Decodes the batch, and notes its values. */
  public void observe() {
    batch.decode();
    for (int i = 0; i < writers.size(); i++) {
      writers.get(i).observe(batch.rows.column(i), batch.rows.size());
    }
  }

  /** See {@link RowFormat} for the counts. From now on the batch is full at fewer wide rows. */
  public RowFormat chooseFormat(long longestChain, long extraSlots) {
    RowFormat format = RowFormat.choose(writers, longestChain, extraSlots);
    int rows = format.batchSize(EntryBatch.CAPACITY);
    batch.limitTo(rows);
    encoded = new byte[rows * format.size() + Long.BYTES];
    return format;
  }

  /** Decodes the batch, and returns its rows side by side, with their counts still 0. */
  public byte[] encode(RowFormat format, SpillBuffer overflow) throws IOException {
    batch.decode();
    int rows = batch.rows.size();
    Arrays.fill(encoded, 0, rows * format.size(), (byte) 0);
    for (int i = 0; i < writers.size(); i++) {
      writers.get(i).encode(batch.rows.column(i), rows, encoded, format.size(), overflow);
    }
    return encoded;
  }
}
