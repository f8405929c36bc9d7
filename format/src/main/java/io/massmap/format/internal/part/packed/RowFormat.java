package io.massmap.format.internal.part.packed;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.bytes.Gather;
import io.massmap.format.internal.json.JsonObject;
import io.massmap.format.internal.part.packed.encoding.BitField;
import io.massmap.format.internal.part.packed.encoding.ColumnWriter;
import io.massmap.format.internal.part.packed.encoding.RowAllocator;
import io.massmap.format.internal.part.packed.encoding.StoredColumn;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * The format of each row of a file.
 *
 * @param size in bytes
 * @param count 0 in an unused slot, and otherwise how many rows have this one's hash; in an extra
 *     slot, 1
 * @param next the extra slot, counted from 0, from which the others of those rows follow
 */
public record RowFormat(int size, BitField count, BitField next, List<StoredColumn> columns) {
  /** It takes thousands of columns to get near. */
  static final int MAX_SIZE = 256 << 10;

  /** How many bytes of rows a reader or a writer holds at a time. */
  static final int MAX_BATCH_BYTES = 2 << 20;

  /** Lays out the columns that some writers have observed. */
  static RowFormat choose(List<ColumnWriter> writers, long longestChain, long extraSlots) {
    RowAllocator row = new RowAllocator();
    BitField count = row.bits(BitField.widthOf(Math.max(1, longestChain)));
    BitField next = row.bits(BitField.widthOf(Math.max(0, extraSlots - 1)));
    List<StoredColumn> columns = writers.stream().map(writer -> writer.choose(row)).toList();
    if (row.rowSize() > MAX_SIZE) {
      throw new InvalidInputException(
          "a packed row",
          "its %d columns take %d bytes, over the limit of %d KiB; put some of them in a struct, or use the layout massmap"
              .formatted(columns.size(), row.rowSize(), MAX_SIZE >> 10));
    }
    return new RowFormat(row.rowSize(), count, next, columns);
  }

  public static RowFormat read(JsonObject metadata) {
    int size = metadata.integer("rowSize");
    if (size < 1 || size > MAX_SIZE) {
      throw JsonObject.invalid("rowSize");
    }
    BitField count = BitField.read(metadata, "count", size);
    BitField next = BitField.read(metadata, "next", size);
    if (count.width() == 0 || Math.max(count.width(), next.width()) >= Integer.SIZE) {
      throw JsonObject.invalid("count");
    }
    return new RowFormat(
        size,
        count,
        next,
        metadata.objects("columns").stream()
            .map(column -> StoredColumn.read(column, size))
            .toList());
  }

  /** How many rows to hold at a time, out of so many. */
  int batchSize(int wanted) {
    return Math.min(wanted, MAX_BATCH_BYTES / size);
  }

  public void describe(Map<String, Object> metadata) {
    metadata.put("rowSize", size);
    metadata.put("count", count.describe());
    metadata.put("next", next.describe());
    metadata.put("columns", columns.stream().map(StoredColumn::describe).toList());
  }

  /**
   * Returns a request for a row's {@link #count} and {@link #next}, and for some of its columns.
   */
  Gather newGather(Projection... projections) {
    BitSet bytes = new BitSet();
    count.markBytes(bytes);
    next.markBytes(bytes);
    for (Projection projection : projections) {
      projection.markBytes(bytes);
    }
    return new Gather(size, bytes);
  }
}
