package io.massmap.format.internal.part.packed.encoding;

/** An allocator of the bits of a row, in order. */
public final class RowAllocator {
  private static final int CACHE_LINE = 64;

  private long used;

  public BitField bits(int width) {
    if (width == 0) {
      return BitField.NONE;
    }
    if (used % Byte.SIZE + width > Long.SIZE) {
      bytes(0);
    }
    used += width;
    return new BitField(Math.toIntExact(used - width), width);
  }

  /** Returns the first of so many whole bytes. */
  int bytes(int count) {
    int first = Math.toIntExact((used + 7) / Byte.SIZE);
    used = (long) Byte.SIZE * (first + count);
    return first;
  }

  /** Ends the row. It is padded if a little padding keeps every row within one cache line. */
  public int rowSize() {
    int size = bytes(0);
    int padded = Integer.highestOneBit(2 * size - 1);
    return padded <= CACHE_LINE && padded - size <= padded / 8 ? padded : size;
  }
}
