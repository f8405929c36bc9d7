package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.SpillBuffer;
import java.io.IOException;

/**
 * Writes one column of one file. It sees every value twice: first to choose an encoding, and then
 * to encode. For one thread.
 */
public abstract sealed class ColumnWriter permits NumberWriter, BytesWriter {
  /** A larger dictionary would cost a cache miss of its own. */
  private static final int MAX_DICTIONARY = 4096;

  /** The dictionaries of all columns together, which bounds the memory of a very wide table. */
  private static final int MAX_DICTIONARY_TOTAL = 64 * MAX_DICTIONARY;

  private final Field field;
  private boolean hasNulls;
  private BitField nullFlag = BitField.NONE;

  /** All rows, and those that are not null. */
  long rows;

  long values;

  ColumnWriter(Field field) {
    this.field = field;
  }

  public static ColumnWriter of(Field field, Schema schema) {
    int maxDistinct =
        Math.max(1, Math.min(MAX_DICTIONARY, MAX_DICTIONARY_TOTAL / schema.columns().size()));
    return field.type().valueType().isNumber()
        ? new NumberWriter(field, maxDistinct)
        : new BytesWriter(field, maxDistinct, schema.isKey(field));
  }

  /** Examines a batch of the first pass. */
  public final void observe(ColumnValues column, int size) {
    hasNulls |= column.mayHaveNulls;
    rows += size;
    for (int row = 0; row < size; row++) {
      if (!column.nulls[row]) {
        observeValue(column, row);
        values++;
      }
    }
  }

  /** Ends the first pass, and takes the column's bits of a row. */
  public final StoredColumn choose(RowAllocator row) {
    nullFlag = row.bits(hasNulls ? 1 : 0);
    return new StoredColumn(field.id(), field.type().valueType(), nullFlag, chooseEncoding(row));
  }

  /** Puts a batch of the second pass in rows that lie side by side, and whose bits are still 0. */
  public final void encode(
      ColumnValues column, int size, byte[] target, int rowSize, SpillBuffer overflow)
      throws IOException {
    for (int row = 0; row < size; row++) {
      if (column.nulls[row]) {
        nullFlag.put(target, row * rowSize, 1);
      } else {
        encodeValue(column, row, target, row * rowSize, overflow);
      }
    }
  }

  /**
   * Whether so many distinct values repeat enough for a dictionary, which a reader keeps on its
   * heap.
   */
  final boolean repeatEnough(int distinct) {
    return distinct > 0 && distinct <= values / 4;
  }

  abstract void observeValue(ColumnValues column, int row);

  abstract Encoding chooseEncoding(RowAllocator row);

  abstract void encodeValue(
      ColumnValues column, int row, byte[] target, int start, SpillBuffer overflow)
      throws IOException;
}
