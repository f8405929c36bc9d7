package io.massmap.format.internal.vector;

import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ChecksummedOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes elements verbatim: little-endian, back to back, with no header. For one thread. */
public final class VectorWriter {
  private static final int CHUNK = 1 << 12;

  private final ChecksummedOutput out;
  private final ByteBuffer chunk =
      ByteBuffer.allocate(CHUNK * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);

  /**
   * What was written.
   *
   * @param digest the SHA-256 of it all, in hex
   * @param checksums the table of {@link BlockChecksums}
   */
  public record Written(long length, String digest, ByteBuffer checksums) {}

  /** Puts some of an array's elements at the start of the chunk. */
  private interface Encoder {
    void put(int from, int count);
  }

  public VectorWriter(OutputStream target) {
    this.out =
        new ChecksummedOutput(target, BlockChecksums.DEFAULT_BLOCK_BITS, Bytes.STREAM_BUFFER_SIZE);
  }

  /** Writes bytes, signed or not. */
  public void write(byte... elements) throws IOException {
    out.write(elements);
  }

  /** Writes 16-bit integers, or the bits of half-precision numbers. */
  public void write(short... elements) throws IOException {
    write(elements.length, Short.BYTES, (from, n) -> chunk.asShortBuffer().put(elements, from, n));
  }

  public void write(int... elements) throws IOException {
    write(elements.length, Integer.BYTES, (from, n) -> chunk.asIntBuffer().put(elements, from, n));
  }

  public void write(long... elements) throws IOException {
    write(elements.length, Long.BYTES, (from, n) -> chunk.asLongBuffer().put(elements, from, n));
  }

  public void write(float... elements) throws IOException {
    write(elements.length, Float.BYTES, (from, n) -> chunk.asFloatBuffer().put(elements, from, n));
  }

  public void write(double... elements) throws IOException {
    write(
        elements.length, Double.BYTES, (from, n) -> chunk.asDoubleBuffer().put(elements, from, n));
  }

  /** Writes what is still buffered, without closing the stream. */
  public Written finish() throws IOException {
    ByteBuffer checksums = ByteBuffer.wrap(out.finishBlocks()).order(ByteOrder.LITTLE_ENDIAN);
    return new Written(out.position(), out.finishDigest(), checksums);
  }

  private void write(int count, int size, Encoder encoder) throws IOException {
    for (int from = 0; from < count; from += CHUNK) {
      int step = Math.min(CHUNK, count - from);
      encoder.put(from, step);
      out.write(chunk.array(), 0, step * size);
    }
  }
}
