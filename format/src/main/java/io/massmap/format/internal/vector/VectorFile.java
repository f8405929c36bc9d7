package io.massmap.format.internal.vector;

import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.Ranges;
import io.massmap.format.internal.bytes.ResidentBytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** An open file of rows of numbers. Safe to share between threads. It owns its {@link Bytes}. */
public final class VectorFile implements AutoCloseable {
  private final Bytes bytes;
  private final @Nullable BlockChecksums checksums;
  private final VectorLayout layout;
  private final VectorShape shape;

  public VectorFile(Bytes bytes, VectorLayout layout) {
    this(bytes, layout, null);
  }

  /** Opens a file of which no element is given out before its checksum, if any, has passed. */
  public VectorFile(Bytes file, VectorLayout layout, @Nullable BlockChecksums checksums) {
    this.bytes = checksums == null ? file : checksums.protect(file);
    this.checksums = checksums;
    this.layout = layout;
    this.shape = layout.shape();
    bytes.checkRange(layout.offset(), Math.multiplyExact(layout.rows(), shape.rowSize()));
  }

  /** Maps a whole file of little-endian elements. */
  public static VectorFile map(Path file, VectorShape shape) throws IOException {
    return map(file, shape, 0, OptionalLong.empty());
  }

  /** Maps {@code count} rows of little-endian elements that start {@code offset} bytes in. */
  public static VectorFile map(Path file, VectorShape shape, long offset, long count)
      throws IOException {
    return map(file, shape, offset, OptionalLong.of(count));
  }

  public static VectorFile mapNpy(Path file) throws IOException {
    Bytes bytes = ResidentBytes.map(file);
    return new VectorFile(bytes, NpyHeader.read(bytes));
  }

  private static VectorFile map(Path file, VectorShape shape, long offset, OptionalLong count)
      throws IOException {
    Bytes bytes = ResidentBytes.map(file);
    return new VectorFile(
        bytes, VectorLayout.raw(bytes, shape, ByteOrder.LITTLE_ENDIAN, offset, count));
  }

  /** Returns a reader of the same file through other bytes, which shares this one's checksums. */
  public VectorFile reopen(Bytes sameFile) {
    return new VectorFile(sameFile, layout, checksums);
  }

  public VectorLayout layout() {
    return layout;
  }

  /**
   * Returns some rows in the file's byte order, for {@link ByteBuffer#asFloatBuffer} and its like.
   * Of a mapped file that has its rows side by side, this is a view and no copy.
   */
  public ByteBuffer rows(long first, int count) {
    Objects.checkFromIndexSize(first, count, layout.rows());
    int size = Math.multiplyExact(count, shape.rowSize());
    if (layout.isColumnMajor()) {
      byte[] copy = new byte[size];
      read(first, count, copy);
      return ByteBuffer.wrap(copy).asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN);
    }
    return bytes
        .slice(positionOf(first, 0), size)
        .order(layout.isBigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  /** Copies consecutive rows to the start of {@code target}, as little-endian elements. */
  public void read(long first, int count, byte[] target) {
    Objects.checkFromIndexSize(first, count, layout.rows());
    if (layout.isColumnMajor()) {
      int size = shape.type().size();
      byte[] column = new byte[count * size];
      for (int element = 0; element < shape.dimension(); element++) {
        bytes.read(positionOf(first, element), column, 0, column.length);
        for (int row = 0; row < count; row++) {
          System.arraycopy(
              column, row * size, target, row * shape.rowSize() + element * size, size);
        }
      }
    } else {
      bytes.read(positionOf(first, 0), target, 0, count * shape.rowSize());
    }
    for (int row = 0; layout.isBigEndian() && row < count; row++) {
      swapRow(target, row * shape.rowSize());
    }
  }

  /** Returns the given rows, back to back, as little-endian elements. */
  public ByteBuffer gather(long... rows) {
    byte[] target = new byte[Math.multiplyExact(rows.length, shape.rowSize())];
    Ranges wanted = new Ranges(rows.length);
    for (int i = 0; i < rows.length; i++) {
      wanted.set(i, rows[i], 0, i * shape.rowSize());
    }
    gather(wanted, 0, rows.length, target);
    return ByteBuffer.wrap(target).order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Copies rows as little-endian elements, overlapping their reads.
   *
   * @param wanted has in {@code [from, to)} a row's number for each position, and its target; the
   *     positions and lengths are overwritten
   */
  public void gather(Ranges wanted, int from, int to, byte[] target) {
    int size = layout.isColumnMajor() ? shape.type().size() : shape.rowSize();
    for (int i = from; i < to; i++) {
      wanted.positions[i] = positionOf(Objects.checkIndex(wanted.positions[i], layout.rows()), 0);
      wanted.lengths[i] = size;
    }
    bytes.readAll(wanted, from, to, target);
    if (layout.isColumnMajor()) {
      gatherLaterColumns(wanted, from, to, target);
    }
    for (int i = from; layout.isBigEndian() && i < to; i++) {
      swapRow(target, wanted.targets[i]);
    }
  }

  @Override
  public void close() {
    bytes.close();
  }

  private void gatherLaterColumns(Ranges firsts, int from, int to, byte[] target) {
    int size = shape.type().size();
    Ranges column = new Ranges(to - from);
    for (int element = 1; element < shape.dimension(); element++) {
      for (int i = from; i < to; i++) {
        long position = firsts.positions[i] + element * layout.rows() * size;
        column.set(i - from, position, size, firsts.targets[i] + element * size);
      }
      bytes.readAll(column, 0, to - from, target);
    }
  }

  private long positionOf(long row, int element) {
    long before =
        layout.isColumnMajor() ? element * layout.rows() + row : row * shape.dimension() + element;
    return layout.offset() + before * shape.type().size();
  }

  private void swapRow(byte[] target, int start) {
    int size = shape.type().size();
    for (int element = start; element < start + shape.rowSize(); element += size) {
      for (int low = element, high = element + size - 1; low < high; low++, high--) {
        byte swapped = target[low];
        target[low] = target[high];
        target[high] = swapped;
      }
    }
  }
}
