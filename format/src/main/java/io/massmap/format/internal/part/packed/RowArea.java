package io.massmap.format.internal.part.packed;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.FixedRecords;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.part.packed.encoding.StoredColumn;
import io.massmap.format.internal.schema.RowBatch;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The rows of a file, which are all of one width, and the overflow area that follows them. Safe to
 * share between threads.
 */
public final class RowArea {
  final Bytes bytes;
  final RowFormat format;
  final FixedRecords slots;
  final long overflowOffset;
  final long overflowLength;
  private final int count;

  /** {@code bytes} are the verified bytes of a file, and have {@code count} slots. */
  public RowArea(Bytes bytes, RowFormat format, int count, long overflowLength) {
    this.bytes = bytes;
    this.format = format;
    this.count = count;
    this.slots = new FixedRecords(bytes, PackedFooter.HEADER_SIZE, count, format.size());
    this.overflowOffset = PackedFooter.HEADER_SIZE + (long) count * format.size();
    this.overflowLength = overflowLength;
  }

  /** Reads the rows in the slots {@code [from, to)}. Their {@code keyNumbers} are their slots. */
  public RowStream scan(int from, int to, RowBatch rows) {
    Objects.checkFromToIndex(from, to, count);
    return new PackedScan(this, from, to, rows);
  }

  /** The name of each column's encoding, by field id. */
  public Map<Integer, String> encodings() {
    return format.columns().stream()
        .collect(Collectors.toMap(StoredColumn::id, column -> column.encoding().summary()));
  }

  public DamagedFileException damage(String finding) {
    return new DamagedFileException(bytes.name(), finding);
  }
}
