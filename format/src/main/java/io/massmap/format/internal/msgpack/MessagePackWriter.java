package io.massmap.format.internal.msgpack;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.bytes.Words;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;

/**
 * Appends MessagePack to a growing array, always in the shortest form, as the Rust crate does.
 * Equal keys therefore have equal bytes. For one thread.
 */
public final class MessagePackWriter {
  /** The largest array that every JVM can allocate. */
  private static final int MAX_SIZE = Integer.MAX_VALUE - 8;

  private static final int MAX_HEAD = 1 + Long.BYTES;

  private byte[] buffer = new byte[64];
  private int size;

  /** The array whose first {@link #size} bytes were written. The next write may replace it. */
  public byte[] buffer() {
    return buffer;
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  /** Drops what was written after the first {@code length} bytes. */
  public void truncate(int length) {
    size = Objects.checkIndex(length, size + 1);
  }

  public byte[] toByteArray() {
    return Arrays.copyOf(buffer, size);
  }

  public void writeNil() {
    head(0xc0, 0, 0);
  }

  public void writeBoolean(boolean value) {
    head(value ? 0xc3 : 0xc2, 0, 0);
  }

  public void writeLong(long value) {
    if (Long.compareUnsigned(value + 32, 160) < 0) {
      head((int) value, 0, 0);
      return;
    }
    int widthLog = Integers.widthLog(value);
    head(0xcc + 4 * (int) (value >>> 63) + widthLog, value, 1 << widthLog);
  }

  /** Writes 64 bits as an unsigned integer. */
  public void writeUnsignedLong(long bits) {
    if (bits < 0) {
      head(0xcf, bits, 8);
    } else {
      writeLong(bits);
    }
  }

  /** Writes the low 128 bits of an integer as Rust's {@code i128} and {@code u128} are stored. */
  public void writeInt128(BigInteger value) {
    head(0xc4, 16, 1);
    int at = reserve(16);
    Words.putLong(buffer, at, Long.reverseBytes(value.shiftRight(Long.SIZE).longValue()));
    Words.putLong(buffer, at + Long.BYTES, Long.reverseBytes(value.longValue()));
  }

  public void writeFloat(float value) {
    writeFloatBits(Float.floatToRawIntBits(value));
  }

  public void writeFloatBits(int bits) {
    head(0xca, bits, 4);
  }

  public void writeDouble(double value) {
    writeDoubleBits(Double.doubleToRawLongBits(value));
  }

  public void writeDoubleBits(long bits) {
    head(0xcb, bits, 8);
  }

  public void writeString(String value) {
    byte[] utf8 = value.getBytes(StandardCharsets.UTF_8);
    writeStringHeader(utf8.length);
    writeRaw(utf8, 0, utf8.length);
  }

  /** Starts a string, whose bytes the caller adds with {@link #writeRaw} or {@link #reserve}. */
  public void writeStringHeader(int length) {
    if (length < 32) {
      head(0xa0 | length, 0, 0);
    } else {
      lengthHead(0xd9, length);
    }
  }

  public void writeBinary(byte[] value) {
    writeBinaryHeader(value.length);
    writeRaw(value, 0, value.length);
  }

  /** Starts a binary, as {@link #writeStringHeader} does a string. */
  public void writeBinaryHeader(int length) {
    lengthHead(0xc4, length);
  }

  public void writeArrayHeader(long count) {
    containerHead(0x90, 0xdc, count);
  }

  public void writeMapHeader(long count) {
    containerHead(0x80, 0xde, count);
  }

  /** The number of bytes that {@link #writeArrayHeader} writes. */
  public static int arrayHeaderSize(long count) {
    return count < 16 ? 1 : count < 1 << 16 ? 3 : 5;
  }

  public void writeRaw(byte[] bytes, int offset, int length) {
    int at = reserve(length);
    System.arraycopy(bytes, offset, buffer, at, length);
  }

  /** Appends bytes for the caller to fill, and returns where in {@link #buffer} they start. */
  public int reserve(int length) {
    ensureRoom(length);
    size += length;
    return size - length;
  }

  private void containerHead(int shortMarker, int longMarker, long count) {
    switch (arrayHeaderSize(count)) {
      case 1 -> head(shortMarker | (int) count, 0, 0);
      case 3 -> head(longMarker, count, 2);
      default -> head(longMarker + 1, count, 4);
    }
  }

  private void lengthHead(int firstMarker, int length) {
    int widthLog = length < 1 << 8 ? 0 : length < 1 << 16 ? 1 : 2;
    head(firstMarker + widthLog, length, 1 << widthLog);
  }

  /** Writes a marker and the low {@code width} bytes of a value, big-endian. */
  private void head(int marker, long value, int width) {
    ensureRoom(MAX_HEAD);
    buffer[size] = (byte) marker;
    Words.putLong(buffer, size + 1, Long.reverseBytes(value << (Long.SIZE - 8 * width)));
    size += 1 + width;
  }

  private void ensureRoom(int length) {
    if (length > buffer.length - size) {
      grow((long) size + length);
    }
  }

  private void grow(long needed) {
    if (needed > MAX_SIZE) {
      throw new InvalidInputException("entry size", "an entry is over 2 GiB; split its value");
    }
    buffer = Arrays.copyOf(buffer, (int) Math.min(MAX_SIZE, Math.max(needed, 2L * buffer.length)));
  }
}
