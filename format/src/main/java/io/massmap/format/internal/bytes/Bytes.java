package io.massmap.format.internal.bytes;

import io.massmap.format.DamagedFileException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * An immutable run of bytes that is read by position. Safe to share between threads; whoever opens
 * it closes it.
 *
 * <p>Positions come from files, so a read out of range is a {@link DamagedFileException}. A failure
 * of the file system is an {@link UncheckedIOException}. Both name the file.
 */
public interface Bytes extends AutoCloseable {
  /**
   * How much to read or write at a time when going through a whole file. Linux sizes the pages of
   * its file cache by the writes that fill them, and whole, aligned writes of this size let it map
   * the file with huge pages, which makes every lookup cheaper.
   */
  int STREAM_BUFFER_SIZE = 2 << 20;

  /** The location, for messages. */
  String name();

  long length();

  /** Whether the bytes are in the address space, so that a read is no request to a file system. */
  boolean isResident();

  /** Copies {@code length} bytes from {@code position} into {@code target} at {@code offset}. */
  void read(long position, byte[] target, int offset, int length);

  /** Copies the ranges in {@code [from, to)} into {@code target}, in whatever order is fastest. */
  void readAll(Ranges ranges, int from, int to, byte[] target);

  /**
   * Returns a read-only, little-endian view, which stays valid for as long as it is reachable. It
   * is a copy only where the bytes are not side by side in memory.
   */
  default ByteBuffer slice(long position, int length) {
    checkRange(position, length);
    byte[] copy = new byte[length];
    read(position, copy, 0, length);
    return ByteBuffer.wrap(copy).asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Receives the first {@code length} bytes of a buffer that is then reused. */
  interface Sink<E extends Exception> {
    void accept(byte[] buffer, int length) throws E;
  }

  /** Reads the bytes in {@code [from, to)} in order, a buffer at a time. */
  default <E extends Exception> void stream(long from, long to, Sink<E> sink) throws E {
    byte[] buffer = new byte[(int) Math.min(STREAM_BUFFER_SIZE, to - from)];
    for (long at = from; at < to; at += buffer.length) {
      int step = (int) Math.min(buffer.length, to - at);
      read(at, buffer, 0, step);
      sink.accept(buffer, step);
    }
  }

  /** Refuses a range that does not lie within these bytes. */
  default void checkRange(long position, long length) {
    if ((position | length) < 0 || position > length() - length) {
      throw new DamagedFileException(
          name(),
          "%d bytes were expected at offset %d, but it ends at %d"
              .formatted(length, position, length()));
    }
  }

  @Override
  void close();
}
