package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.bytes.Ranges;
import java.util.Arrays;

/**
 * Copies of stored rows, and after them the bytes that their values decode to. A decoded string is
 * thus on the heap, and outlives the file's mapping. The arrays are open to the loops that decode.
 * For one thread.
 */
public final class RowBuffer {
  /** Always has two words of room after its {@link #size}, since it is used in whole words. */
  public byte[] data = new byte[2 * Long.BYTES];

  public int size;

  /** For each row that is selected: where it starts in {@link #data}. */
  public final int[] starts;

  /** For each row that is selected: the row of the batch that takes its values. */
  public final int[] targets;

  /** What is to be read from overflow areas before the values are whole. */
  public Ranges pending = new Ranges(0);

  public int pendingCount;

  /** The overflow area of the file whose rows are being decoded. */
  public long overflowOffset;

  public long overflowLength;

  public RowBuffer(int capacity) {
    // A loop that selects without a branch writes one past the last row.
    this.starts = new int[capacity + 1];
    this.targets = new int[capacity + 1];
  }

  /** Returns {@link #data}, with room for so many more bytes. */
  public byte[] reserve(long length) {
    long needed = size + length + 2 * Long.BYTES;
    if (needed > data.length) {
      data = Arrays.copyOf(data, Math.toIntExact(Math.max(needed, data.length * 3L / 2)));
    }
    return data;
  }

  /** The bytes of the pending ranges. */
  public long pendingBytes() {
    return Arrays.stream(pending.lengths, 0, pendingCount).sum();
  }

  /** Refuses a range that is not within the overflow area. */
  void checkOverflow(long offset, int length) {
    if (offset + length > overflowLength) {
      throw new BadRowException("a value ends past the overflow area");
    }
  }

  /** Makes room for a value of the overflow area, and returns where it will be. */
  int request(long offset, int length) {
    checkOverflow(offset, length);
    if (pendingCount == pending.positions.length) {
      Ranges larger = new Ranges(2 * pendingCount + starts.length);
      for (int i = 0; i < pendingCount; i++) {
        larger.set(i, pending.positions[i], (int) pending.lengths[i], pending.targets[i]);
      }
      pending = larger;
    }
    reserve(length);
    pending.set(pendingCount++, overflowOffset + offset, length, size);
    size += length;
    return size - length;
  }
}
