package io.massmap.format.api;

import io.massmap.format.internal.vector.VectorFile;
import io.massmap.format.internal.vector.VectorShape;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * One local file of vectors, mapped, whose rows come as buffers. It needs no closing, and is safe
 * to share between threads.
 */
public final class MappedVectors {
  private final VectorFile file;

  private MappedVectors(VectorFile file) {
    this.file = file;
  }

  /** Maps a {@code .npy} file. */
  public static MappedVectors ofNpy(Path file) throws IOException {
    return new MappedVectors(VectorFile.mapNpy(file));
  }

  /**
   * Maps a whole file of little-endian elements, such as a part of a table.
   *
   * @param elementType as in {@link io.massmap.format.OpenOptions#withRawVectors}
   * @param dimension the elements in each row
   */
  public static MappedVectors of(Path file, String elementType, int dimension) throws IOException {
    return new MappedVectors(VectorFile.map(file, VectorShape.parse(elementType, dimension)));
  }

  /**
   * Maps {@code count} rows of little-endian elements that start {@code offset} bytes into a file.
   */
  public static MappedVectors of(
      Path file, String elementType, int dimension, long offset, long count) throws IOException {
    return new MappedVectors(
        VectorFile.map(file, VectorShape.parse(elementType, dimension), offset, count));
  }

  /** Returns the number of rows. */
  public long size() {
    return file.layout().rows();
  }

  /**
   * Returns consecutive rows, for {@link ByteBuffer#asFloatBuffer} and its like. If they lie side
   * by side in the file, this is a view of the mapping and no copy.
   */
  public ByteBuffer rows(long first, int count) {
    return file.rows(first, count);
  }

  /** Returns a copy of the given rows, back to back, with their reads overlapped. */
  public ByteBuffer gather(long... rows) {
    return file.gather(rows);
  }
}
