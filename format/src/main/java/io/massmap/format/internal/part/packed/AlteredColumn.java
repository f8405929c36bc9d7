package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.column.Widening;
import io.massmap.format.internal.part.packed.encoding.RowBuffer;
import io.massmap.format.internal.part.packed.encoding.StoredColumn;
import org.jspecify.annotations.Nullable;

/**
 * A column that was added or widened after a file was written. For one thread.
 *
 * @param narrow takes the stored values; null, as is {@code stored}, if the file lacks the column
 */
record AlteredColumn(
    @Nullable StoredColumn stored, @Nullable ColumnValues narrow, ColumnValues target) {
  static AlteredColumn of(@Nullable StoredColumn stored, ColumnValues target) {
    return new AlteredColumn(
        stored,
        stored == null ? null : new ColumnValues(stored.type(), target.nulls.length),
        target);
  }

  /** See {@link StoredColumn#decode}. */
  void decode(RowBuffer rows, int from, int to) {
    if (stored != null && narrow != null) {
      narrow.clearNulls();
      stored.decode(rows, from, to, narrow);
    }
    for (int i = from; i < to; i++) {
      int row = rows.targets[i];
      if (narrow == null || narrow.nulls[row]) {
        target.setNull(row);
      } else if (target.type.isNumber()) {
        target.numbers[row] = Widening.toDouble(narrow.numbers[row]);
      } else {
        Widening.putWideDecimal(
            narrow.numbers[row], rows.reserve(Widening.WIDE_DECIMAL_SIZE), rows.size);
        target.starts[row] = rows.size;
        target.lengths[row] = Widening.WIDE_DECIMAL_SIZE;
        rows.size += Widening.WIDE_DECIMAL_SIZE;
      }
    }
  }
}
