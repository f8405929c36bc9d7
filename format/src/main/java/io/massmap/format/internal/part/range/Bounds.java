package io.massmap.format.internal.part.range;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.column.ValueType;
import io.massmap.format.internal.msgpack.MessagePackReader;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Values of a range column, in a form that compares as Spark orders them. A number is just its
 * <em>code</em>. The code of a string, a binary or a wide decimal is its first eight bytes, and
 * decides only where it differs. For one thread, unless nothing sets it any more.
 */
public final class Bounds {
  private static final int WIDE_DECIMAL_SIZE = 16;

  /** The side of a value that is above all others. */
  private static final byte BEYOND = 2;

  /** How many bytes of a value a manifest gets. */
  private static final int MAX_SHORTENED = 64;

  public final long[] codes;
  final boolean areBytes;

  // Only for bytes.
  final int[] starts;
  final int[] lengths;
  byte[] data = new byte[Long.BYTES];
  private int used;

  /** -1 just below the bytes, 0 at them, and 1 just above. */
  private final byte[] sides;

  public Bounds(ValueType type, int capacity) {
    this.areBytes = !type.isNumber();
    this.codes = new long[capacity];
    this.starts = new int[areBytes ? capacity : 0];
    this.lengths = new int[starts.length];
    this.sides = new byte[starts.length];
  }

  /** As in Spark, the two zeros are equal, and so are all NaNs, which are the greatest. */
  public static long codeOf(double value) {
    long bits = Double.doubleToLongBits(value + 0.0);
    return bits ^ ((bits >> 63) & Long.MAX_VALUE);
  }

  /** The code of the bytes in {@code [from, to)}. */
  static long codeOf(byte[] bytes, int from, int to) {
    long word = 0;
    for (int at = from; at < from + Long.BYTES; at++) {
      word = word << Byte.SIZE | (at < to ? bytes[at] & 0xff : 0);
    }
    return word ^ Long.MIN_VALUE;
  }

  /** Frees the bytes of all the values. */
  public void clear() {
    used = 0;
  }

  public void setBytes(int i, byte[] source, int start, int length) {
    if (length > data.length - used) {
      data = Arrays.copyOf(data, Math.max(Math.addExact(used, length), 2 * data.length));
    }
    System.arraycopy(source, start, data, used, length);
    starts[i] = used;
    lengths[i] = length;
    sides[i] = 0;
    codes[i] = codeOf(data, used, used + length);
    used += length;
  }

  /**
   * Sets an integer or an unscaled decimal, which has 128 bits if these are bytes. Returns 0 if it
   * fits; otherwise sets the least or the greatest value, and returns -1 or 1.
   */
  public int setUnscaled(int i, BigInteger value) {
    if (value.bitLength() >= (areBytes ? WIDE_DECIMAL_SIZE * Byte.SIZE : Long.SIZE)) {
      if (value.signum() < 0) {
        setLeast(i);
      } else {
        setGreatest(i);
      }
      return value.signum();
    }
    if (areBytes) {
      byte[] wide =
          ByteBuffer.allocate(WIDE_DECIMAL_SIZE)
              .putLong(value.shiftRight(Long.SIZE).longValue())
              .putLong(value.longValue())
              .array();
      setWideDecimal(i, wide, 0);
    } else {
      codes[i] = value.longValue();
    }
    return 0;
  }

  /** Sets a value that is not null. */
  public void set(int i, ColumnValues column, int row) {
    switch (column.type) {
      case BOOLEAN, INTEGER -> codes[i] = column.numbers[row];
      case FLOAT -> codes[i] = codeOf(Float.intBitsToFloat((int) column.numbers[row]));
      case DOUBLE -> codes[i] = codeOf(Double.longBitsToDouble(column.numbers[row]));
      case STRING, BINARY -> setBytes(i, column.data, column.starts[row], column.lengths[row]);
      case ENCODED ->
          setWideDecimal(
              i,
              column.data,
              new MessagePackReader().pointTo(column.data, column.starts[row]).readInt128());
    }
  }

  /** Reads the next value of an entry. For a null it sets the least, and returns false. */
  public boolean read(int i, ValueType type, MessagePackReader in) {
    if (in.tryReadNil()) {
      setLeast(i);
      return false;
    }
    switch (type) {
      case BOOLEAN, INTEGER -> codes[i] = in.readLong();
      case FLOAT -> codes[i] = codeOf(in.readFloat());
      case DOUBLE -> codes[i] = codeOf(in.readDouble());
      case STRING, BINARY -> {
        int length = type == ValueType.STRING ? in.readStringHeader() : in.readBinaryHeader();
        setBytes(i, in.data(), in.readPayload(length), length);
      }
      case ENCODED -> setWideDecimal(i, in.data(), in.readInt128());
    }
    return true;
  }

  public void copy(int i, Bounds source, int j) {
    if (areBytes) {
      setBytes(i, source.data, source.starts[j], source.lengths[j]);
      sides[i] = source.sides[j];
    }
    codes[i] = source.codes[j];
  }

  /** Sets the least possible value. */
  public void setLeast(int i) {
    fill(i, i + 1, false);
  }

  /** Sets the greatest possible value. */
  public void setGreatest(int i) {
    fill(i, i + 1, true);
  }

  /** Sets each in {@code [from, to)} to the greatest or the least value. */
  void fill(int from, int to, boolean isGreatest) {
    Arrays.fill(codes, from, to, isGreatest ? Long.MAX_VALUE : Long.MIN_VALUE);
    if (areBytes) {
      Arrays.fill(starts, from, to, 0);
      Arrays.fill(lengths, from, to, 0);
      Arrays.fill(sides, from, to, isGreatest ? BEYOND : 0);
    }
  }

  /**
   * Moves a value up (1) or down (-1) by the least step, which turns a strict comparison into one
   * that includes its bound. Returns false if nothing lies that way.
   */
  public boolean nudge(int i, int step) {
    if (areBytes) {
      sides[i] = isBeyond(i) ? BEYOND : (byte) step;
      return true;
    }
    if (codes[i] == (step > 0 ? Long.MAX_VALUE : Long.MIN_VALUE)) {
      return false;
    }
    codes[i] += step;
    return true;
  }

  public int compare(int i, Bounds other, int j) {
    int order = Long.compare(codes[i], other.codes[j]);
    if (order != 0 || !areBytes) {
      return order;
    }
    if (isBeyond(i) || other.isBeyond(j)) {
      return Boolean.compare(isBeyond(i), other.isBeyond(j));
    }
    return Integer.compare(
        compare(i, other.data, other.starts[j], other.lengths[j], other.sides[j]), 0);
  }

  /** Compares a value that is bytes with stored ones. */
  int compare(int i, byte[] bytes, int length) {
    return isBeyond(i) ? 1 : compare(i, bytes, 0, length, 0);
  }

  boolean isBeyond(int i) {
    return sides[i] == BEYOND;
  }

  /**
   * Returns in hex a value or, if it is long, a shorter one above it. Hex sorts as the values do.
   */
  public String toHex(int i) {
    if (!areBytes) {
      return HexFormat.of().toHexDigits(codes[i] ^ Long.MIN_VALUE);
    }
    byte[] bytes = Arrays.copyOfRange(data, starts[i], starts[i] + lengths[i]);
    for (int last = MAX_SHORTENED - 1; last < bytes.length - 1; last++) {
      if (bytes[last] != -1) {
        bytes[last]++;
        return HexFormat.of().formatHex(bytes, 0, last + 1);
      }
    }
    return HexFormat.of().formatHex(bytes);
  }

  /** Sets a value that {@link #toHex} gave. */
  public void setHex(int i, String hex) {
    byte[] bytes = HexFormat.of().parseHex(hex);
    if (areBytes) {
      setBytes(i, bytes, 0, bytes.length);
    } else {
      codes[i] = codeOf(bytes, 0, bytes.length);
    }
  }

  private int compare(int i, byte[] bytes, int start, int length, int side) {
    int order =
        Arrays.compareUnsigned(
            data, starts[i], starts[i] + lengths[i], bytes, start, start + length);
    return order != 0 ? order : sides[i] - side;
  }

  /** With the sign flipped, the bytes of a big-endian integer sort as it does. */
  private void setWideDecimal(int i, byte[] source, int start) {
    setBytes(i, source, start, WIDE_DECIMAL_SIZE);
    data[starts[i]] ^= Byte.MIN_VALUE;
    codes[i] ^= Long.MIN_VALUE;
  }
}
