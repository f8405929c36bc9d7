package io.massmap.format.internal.part.packed;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.Limits;
import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.column.Widening;
import io.massmap.format.internal.part.packed.encoding.BadRowException;
import io.massmap.format.internal.part.packed.encoding.Encoding;
import io.massmap.format.internal.part.packed.encoding.RowBuffer;
import io.massmap.format.internal.part.packed.encoding.StoredColumn;
import io.massmap.format.internal.schema.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Decodes some columns of one file into a batch. Each method works on a buffer's selected rows in
 * {@code [from, to)}. For one thread.
 */
final class Projection {
  /** How many bytes of overflow areas a batch holds, unless one row has more. */
  static final int MAX_OVERFLOW = 4 << 20;

  final boolean mayOverflow;

  private final RowArea area;
  private final StoredColumn[] columns;
  private final ColumnValues[] targets;
  private final List<AlteredColumn> altered = new ArrayList<>();

  Projection(RowArea area, List<Field> fields, ColumnValues[] values) {
    Map<Integer, StoredColumn> byId = new HashMap<>();
    area.format.columns().forEach(column -> byId.put(column.id(), column));
    this.area = area;
    int lastId = byId.keySet().stream().reduce(0, Math::max);
    List<StoredColumn> stored = new ArrayList<>();
    List<ColumnValues> filled = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      Field field = fields.get(i);
      StoredColumn column = byId.get(field.id());
      if (column == null ? field.id() < lastId : !Widening.leads(column.type(), values[i].type)) {
        throw area.damage("it does not have the table's column '%s'".formatted(field.name()));
      }
      if (column == null || column.type() != values[i].type) {
        altered.add(AlteredColumn.of(column, values[i]));
      } else {
        stored.add(column);
        filled.add(values[i]);
      }
    }
    this.columns = stored.toArray(StoredColumn[]::new);
    this.targets = filled.toArray(ColumnValues[]::new);
    this.mayOverflow =
        area.overflowLength > 0
            && Arrays.stream(columns).anyMatch(column -> column.encoding().mayOverflow());
  }

  /** Where a run of rows from {@code from} ends, whose weights a batch can hold. */
  static int endOfBatch(long[] weights, int from, int to) {
    int end = from + 1;
    for (long sum = weights[from]; end < to && sum + weights[end] <= MAX_OVERFLOW; end++) {
      sum += weights[end];
    }
    return end;
  }

  boolean hasNulls() {
    return !altered.isEmpty()
        || Arrays.stream(columns).anyMatch(column -> column.nullFlag().width() > 0);
  }

  void markBytes(BitSet bytes) {
    for (StoredColumn column : columns) {
      column.markBytes(bytes);
    }
    altered.stream()
        .flatMap(column -> Stream.ofNullable(column.stored()))
        .forEach(column -> column.markBytes(bytes));
  }

  /** See {@link Encoding#weigh}. */
  void weigh(RowBuffer rows, int from, int to, long[] weights) {
    enter(rows);
    try {
      for (StoredColumn column : columns) {
        column.encoding().weigh(rows, from, to, weights);
      }
    } catch (BadRowException e) {
      throw damage(e);
    }
    for (int i = from; i < to; i++) {
      // A key may be weighed twice, and symbols may double a value.
      if (weights[rows.targets[i]] > 3L * Limits.MAX_ENTRY_SIZE) {
        throw area.damage("a row is larger than any that can be written");
      }
    }
  }

  /** See {@link Encoding#decode}. */
  void decode(RowBuffer rows, int from, int to) {
    enter(rows);
    try {
      for (int i = 0; i < columns.length; i++) {
        columns[i].decode(rows, from, to, targets[i]);
      }
      for (AlteredColumn column : altered) {
        column.decode(rows, from, to);
      }
    } catch (BadRowException e) {
      throw damage(e);
    }
  }

  /** See {@link Encoding#finish}. */
  void finish(RowBuffer rows, int from, int to) {
    try {
      for (int i = 0; i < columns.length; i++) {
        if (!targets[i].type.isNumber()) {
          columns[i].encoding().finish(rows, from, to, targets[i]);
        }
      }
    } catch (BadRowException e) {
      throw damage(e);
    }
  }

  private void enter(RowBuffer rows) {
    rows.overflowOffset = area.overflowOffset;
    rows.overflowLength = area.overflowLength;
  }

  private DamagedFileException damage(BadRowException cause) {
    return new DamagedFileException(area.bytes.name(), String.valueOf(cause.getMessage()), cause);
  }
}
