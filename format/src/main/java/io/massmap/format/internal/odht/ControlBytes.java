package io.massmap.format.internal.odht;

import io.massmap.format.internal.bytes.Words;

/** Tests a group of 16 control bytes at once, as two words. A result has a bit for each byte. */
final class ControlBytes {
  static final int GROUP = 16;
  static final byte EMPTY = (byte) 0xff;

  private static final long ONES = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private ControlBytes() {}

  /** The control byte of a slot whose key has this hash. */
  static byte of(int hash) {
    return (byte) (hash >>> 25);
  }

  static int matches(byte[] controls, int at, byte control) {
    long wanted = ONES * control;
    return zeros(Words.getLong(controls, at) ^ wanted)
        | zeros(Words.getLong(controls, at + 8) ^ wanted) << 8;
  }

  /** As in the crate, any byte with its top bit set is empty. */
  static int empties(byte[] controls, int at) {
    return topBits(Words.getLong(controls, at)) | topBits(Words.getLong(controls, at + 8)) << 8;
  }

  private static int zeros(long word) {
    return topBits(~(((word & ~HIGH_BITS) + ~HIGH_BITS) | word));
  }

  private static int topBits(long word) {
    return (int) (((word & HIGH_BITS) * 0x0002040810204081L) >>> 56);
  }
}
