package io.massmap.format.internal.vector;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.store.ExternalFile;
import java.nio.ByteOrder;
import java.util.OptionalLong;

/**
 * The position of the rows in a file.
 *
 * @param offset the bytes before the first element
 * @param isColumnMajor whether all rows' first elements come first, as in Fortran
 */
public record VectorLayout(
    VectorShape shape, boolean isBigEndian, long offset, long rows, boolean isColumnMajor)
    implements ExternalFile.Format<VectorFile> {
  /** Little-endian rows and nothing else, as this library writes them. */
  public static VectorLayout plain(VectorShape shape, long rows) {
    return new VectorLayout(shape, false, 0, rows, false);
  }

  /**
   * The layout of a file with no header.
   *
   * @param count the rows to read; without it, whole rows must fill the rest of the file
   * @throws InvalidInputException if the file's size does not fit
   */
  public static VectorLayout raw(
      Bytes file, VectorShape shape, ByteOrder order, long offset, OptionalLong count) {
    long available = file.length() - offset;
    if (offset < 0 || available < 0) {
      throw new InvalidInputException(
          file.name(), "the offset %d is outside its %d bytes".formatted(offset, file.length()));
    }
    long rows = available / shape.rowSize();
    long rest = available % shape.rowSize();
    if (count.isPresent() ? count.getAsLong() < 0 || count.getAsLong() > rows : rest != 0) {
      throw new InvalidInputException(
          file.name(),
          "%d bytes - offset %d = %d rows x %d bytes (%s) + %d left over%s; check elementType, dimension, offset and count"
              .formatted(
                  file.length(),
                  offset,
                  rows,
                  shape.rowSize(),
                  shape,
                  rest,
                  count.isPresent() ? ", not the " + count.getAsLong() + " rows asked for" : ""));
    }
    return new VectorLayout(
        shape, order == ByteOrder.BIG_ENDIAN, offset, count.orElse(rows), false);
  }

  @Override
  public VectorFile read(Bytes bytes) {
    return new VectorFile(bytes, this);
  }

  @Override
  public VectorFile readAgain(Bytes bytes, VectorFile earlier) {
    return read(bytes);
  }
}
