package io.massmap.format.internal.column;

import io.massmap.format.internal.bytes.Words;

/** The widenings of a column that change how its values are held. */
public final class Widening {
  /** The size of a decimal of more than 18 digits, as MessagePack. */
  public static final int WIDE_DECIMAL_SIZE = 2 + 2 * Long.BYTES;

  private static final byte BINARY_8 = (byte) 0xc4;

  private Widening() {}

  /** Whether values that are stored in one way can be read in another, or in the same. */
  public static boolean leads(ValueType from, ValueType to) {
    return from == to
        || (from == ValueType.FLOAT && to == ValueType.DOUBLE)
        || (from == ValueType.INTEGER && to == ValueType.ENCODED);
  }

  /** Converts the bits of a float to those of a double. */
  public static long toDouble(long floatBits) {
    return Double.doubleToRawLongBits(Float.intBitsToFloat((int) floatBits));
  }

  public static void putWideDecimal(long unscaled, byte[] data, int at) {
    data[at] = BINARY_8;
    data[at + 1] = 2 * Long.BYTES;
    Words.putLong(data, at + 2, unscaled >> (Long.SIZE - 1));
    Words.putLong(data, at + 2 + Long.BYTES, Long.reverseBytes(unscaled));
  }
}
