package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.json.JsonObject;
import java.util.BitSet;
import java.util.List;

/**
 * Some bits of a row, counted from the lowest bit of its first byte. They lie within the eight
 * bytes from the one in which they start, so one read gets them.
 */
public record BitField(int offset, int width) {
  /** A field of no bits, which is always 0. */
  public static final BitField NONE = new BitField(0, 0);

  /** The bits that an unsigned number needs. */
  public static int widthOf(long greatest) {
    return Long.SIZE - Long.numberOfLeadingZeros(greatest);
  }

  /** Reads a member that {@link #describe} wrote, for rows of so many bytes. */
  public static BitField read(JsonObject owner, String member, int rowSize) {
    List<Long> pair = owner.list(member, Long.class);
    if (pair.size() != 2
        || pair.get(0) < 0
        || pair.get(1) < 0
        || pair.get(1) > Long.SIZE - pair.get(0) % Byte.SIZE
        || pair.get(0) > (long) Byte.SIZE * rowSize - pair.get(1)) {
      throw JsonObject.invalid(member);
    }
    return pair.get(1) == 0 ? NONE : new BitField(pair.get(0).intValue(), pair.get(1).intValue());
  }

  public List<Integer> describe() {
    return List.of(offset, width);
  }

  /** The greatest value, unsigned. */
  public long mask() {
    return width == 0 ? 0 : -1L >>> (Long.SIZE - width);
  }

  public int firstByte() {
    return offset >>> 3;
  }

  public int shift() {
    return offset & 7;
  }

  /** Reads the field of the row at {@code start}. A word must follow the row in the array. */
  public long get(byte[] rows, int start) {
    return Words.getLong(rows, start + firstByte()) >>> shift() & mask();
  }

  /** Sets the field, which is still 0, to a value that fits it. */
  public void put(byte[] rows, int start, long value) {
    int at = start + firstByte();
    Words.putLong(rows, at, Words.getLong(rows, at) | value << shift());
  }

  /** Marks the bytes of a row that hold the field. */
  public void markBytes(BitSet bytes) {
    bytes.set(firstByte(), (offset + width + 7) >>> 3);
  }
}
