package io.massmap.format.internal.msgpack;

import io.massmap.format.internal.bytes.Words;
import java.util.Arrays;

/**
 * Decodes MessagePack integers by table. Their ten forms follow each other in no pattern, so a
 * branch on the form would often be mispredicted.
 */
public final class Integers {
  private static final byte[] SIZES = new byte[256];
  private static final byte[] SHIFTS = new byte[256];
  private static final long[] MASKS = new long[256];

  /** The value of a marker that is the whole integer. */
  private static final byte[] IMMEDIATES = new byte[256];

  static {
    for (int value = -32; value < 128; value++) {
      SIZES[value & 0xff] = 1;
      IMMEDIATES[value & 0xff] = (byte) value;
    }
    for (int form = 0; form < 8; form++) {
      int width = 1 << (form % 4);
      int shift = Long.SIZE - 8 * width;
      SIZES[0xcc + form] = (byte) (1 + width);
      SHIFTS[0xcc + form] = (byte) shift;
      MASKS[0xcc + form] = form < 4 ? -1L >>> shift : -1L;
    }
  }

  private Integers() {}

  /** The size of the integer that starts at {@code at}, or 0 if another type does. */
  public static int sizeAt(byte[] data, int at) {
    return SIZES[data[at] & 0xff];
  }

  /** The value of an integer that is all there. One above 2^63 comes back as its 64 bits. */
  public static long valueAt(byte[] data, int at) {
    return valueOf(data[at] & 0xff, wordAt(data, at + 1));
  }

  /** The size of an integer's shortest form. */
  public static int sizeOf(long value) {
    return Long.compareUnsigned(value + 32, 160) < 0 ? 1 : 1 + (1 << widthLog(value));
  }

  /** Whether a marker, and the little-endian word after it, are the shortest form of a value. */
  public static boolean equal(byte marker, long word, long value) {
    return SIZES[marker & 0xff] == sizeOf(value)
        && valueOf(marker & 0xff, Long.reverseBytes(word)) == value;
  }

  /** Signs and widths are often random, so the choice between them is arithmetic, not a branch. */
  static int widthLog(long value) {
    int bits = Long.SIZE - Long.numberOfLeadingZeros(value ^ (value >> 63)) + (int) (value >>> 63);
    return Integer.SIZE - Integer.numberOfLeadingZeros((bits - 1) >> 3);
  }

  private static long valueOf(int marker, long word) {
    return ((word >> SHIFTS[marker]) & MASKS[marker]) | IMMEDIATES[marker];
  }

  /** The big-endian word at a position, with zeros for what lies past the end of the array. */
  static long wordAt(byte[] data, int at) {
    return Long.reverseBytes(
        at <= data.length - Long.BYTES ? Words.getLong(data, at) : paddedWord(data, at));
  }

  private static long paddedWord(byte[] data, int at) {
    return Words.getLong(Arrays.copyOfRange(data, at, at + Long.BYTES), 0);
  }
}
