package io.massmap.format.internal.msgpack;

import java.nio.charset.StandardCharsets;

/**
 * A movable cursor over MessagePack in an array. For one thread.
 *
 * <p>It checks each value's type and that the value lies in the array. To keep a value within a
 * part of the array, measure it with {@link #endOf} first.
 */
public final class MessagePackReader {
  /** What {@link #endOf} returns for a value that runs past its limit. */
  public static final int INCOMPLETE = -1;

  public static final byte NIL = (byte) 0xc0;

  private byte[] data;
  private int position;

  public MessagePackReader() {
    this(new byte[0]);
  }

  public MessagePackReader(byte[] data) {
    this.data = data;
  }

  public MessagePackReader pointTo(byte[] data, int position) {
    this.data = data;
    this.position = position;
    return this;
  }

  public byte[] data() {
    return data;
  }

  public int position() {
    return position;
  }

  public void seek(int position) {
    this.position = position;
  }

  /** The first byte of the next value, which tells its type. */
  private int peek() {
    if (position >= data.length) {
      throw cutShort();
    }
    return data[position] & 0xff;
  }

  public ValueKind peekKind() {
    return ValueKind.of(peek());
  }

  /** Reads any integer exactly: as a {@code Long}, or from 2^63 as a {@code BigInteger}. */
  public Number readInteger() {
    return peek() == 0xcf ? PlainValues.unsigned(readLong()) : Long.valueOf(readLong());
  }

  /** Consumes a nil if that is the next value. */
  public boolean tryReadNil() {
    if ((byte) peek() != NIL) {
      return false;
    }
    position++;
    return true;
  }

  public boolean readBoolean() {
    int marker = marker();
    if ((marker & ~1) != 0xc2) {
      throw unexpected("a boolean", marker);
    }
    return marker == 0xc3;
  }

  /** Reads an integer of any form. An unsigned one above 2^63 comes back as its 64 bits. */
  public long readLong() {
    int marker = peek();
    int size = Integers.sizeAt(data, position);
    if (size == 0) {
      throw unexpected("an integer", marker);
    }
    return Integers.valueAt(data, readPayload(size));
  }

  /** Reads a 128-bit integer and returns where in {@link #data} its 16 big-endian bytes start. */
  public int readInt128() {
    int length = readBinaryHeader();
    if (length != 16) {
      throw new MessagePackException("expected a 128-bit integer, found " + length + " bytes");
    }
    return readPayload(length);
  }

  public float readFloat() {
    expect(0xca, "a 32-bit float");
    return Float.intBitsToFloat((int) unsigned(4));
  }

  public double readDouble() {
    expect(0xcb, "a 64-bit float");
    return Double.longBitsToDouble(leftAligned(8));
  }

  /** Returns the length of a string, whose bytes {@link #readPayload} then steps over. */
  public int readStringHeader() {
    int marker = marker();
    return (marker & 0xe0) == 0xa0 ? marker & 0x1f : sized(marker, 0xd9, "a string");
  }

  /** Returns the length of a binary, whose bytes {@link #readPayload} then steps over. */
  public int readBinaryHeader() {
    return sized(marker(), 0xc4, "a binary");
  }

  /** Steps over {@code length} bytes and returns where in {@link #data} they start. */
  public int readPayload(int length) {
    if (length > data.length - position) {
      throw cutShort();
    }
    position += length;
    return position - length;
  }

  public String readString() {
    int length = readStringHeader();
    return new String(data, readPayload(length), length, StandardCharsets.UTF_8);
  }

  public int readArrayHeader() {
    return container(0x90, 0xdc, "an array");
  }

  public int readMapHeader() {
    return container(0x80, 0xde, "a map");
  }

  /** Reads the header of an array that must have {@code count} elements. */
  public void expectArray(int count) {
    int found = readArrayHeader();
    if (found != count) {
      throw new MessagePackException("expected an array of " + count + ", found one of " + found);
    }
  }

  /** Steps over {@code count} values of any type. */
  public void skip(int count) {
    position = endOf(data, position, data.length, count);
    if (position == INCOMPLETE) {
      throw cutShort();
    }
  }

  /**
   * Returns the end of the {@code count} values at {@code start}, or {@link #INCOMPLETE} if they
   * run past {@code limit}. It does not recurse, so no nesting can exhaust the stack.
   *
   * <p>One table could give every fixed size, but each step would then wait for two loads. Rows
   * repeat their types, so with branches the processor predicts most steps and runs ahead.
   */
  public static int endOf(byte[] data, int start, int limit, int count) {
    int at = start;
    for (long pending = count; pending > 0; pending--) {
      // A step past the largest array makes the position negative.
      if (at >= limit || at < 0) {
        return INCOMPLETE;
      }
      int marker = data[at] & 0xff;
      int size = Markers.scalarSize(marker);
      if ((marker & 0xe0) == 0xa0) {
        at += 1 + (marker & 0x1f);
      } else if ((marker & 0xe0) == 0x80) {
        at++;
        pending += Markers.fixedChildren(marker);
      } else if (size == 1 + Long.BYTES) {
        at += 1 + Long.BYTES;
      } else if (size > 0) {
        at += size;
      } else {
        int width = Markers.lengthWidth(marker);
        if (width >= limit - at) {
          return INCOMPLETE;
        }
        long length = Integers.wordAt(data, at + 1) >>> (Long.SIZE - 8 * width);
        int children = Markers.childrenPerElement(marker);
        at += 1 + width;
        if (children > 0) {
          pending += children * length;
        } else if (length <= limit - at) {
          at += (int) length;
        } else {
          return INCOMPLETE;
        }
      }
    }
    return at > limit || at < 0 ? INCOMPLETE : at;
  }

  private int marker() {
    int marker = peek();
    position++;
    return marker;
  }

  private void expect(int wanted, String type) {
    int marker = marker();
    if (marker != wanted) {
      throw unexpected(type, marker);
    }
  }

  private int sized(int marker, int firstMarker, String type) {
    if (marker < firstMarker || marker > firstMarker + 2) {
      throw unexpected(type, marker);
    }
    return length(1 << (marker - firstMarker));
  }

  private int container(int shortMarker, int longMarker, String type) {
    int marker = marker();
    if ((marker & 0xf0) == shortMarker) {
      return marker & 0x0f;
    }
    if ((marker & ~1) != longMarker) {
      throw unexpected(type, marker);
    }
    return length(2 << (marker & 1));
  }

  private int length(int width) {
    long length = unsigned(width);
    if (length > Integer.MAX_VALUE) {
      throw new MessagePackException("a value claims a length of " + length);
    }
    return (int) length;
  }

  private long unsigned(int width) {
    return leftAligned(width) >>> (Long.SIZE - 8 * width);
  }

  /** Consumes {@code width} big-endian bytes and returns them at the top of a word. */
  private long leftAligned(int width) {
    return Integers.wordAt(data, readPayload(width));
  }

  private static MessagePackException cutShort() {
    return new MessagePackException("a value is truncated");
  }

  static MessagePackException unexpected(String type, int marker) {
    return new MessagePackException(
        "expected %s, found %s".formatted(type, ValueKind.describe(marker)));
  }
}
