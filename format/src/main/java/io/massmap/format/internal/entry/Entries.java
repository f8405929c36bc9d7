package io.massmap.format.internal.entry;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import java.util.Arrays;

/**
 * A batch of entries, still encoded, in one array. Whatever fills it owns that array, which is
 * valid until it fills the batch again. For one thread.
 */
public final class Entries {
  /** The MessagePack marker of a two-element array, with which every entry starts. */
  public static final byte MARKER = (byte) 0x92;

  private final int[] starts;
  private final int[] valueStarts;
  private final int[] ends;
  private final int[] keyNumbers;
  private byte[] data = new byte[0];
  private int size;

  public Entries(int capacity) {
    if (capacity < 1) {
      throw new IllegalArgumentException("The capacity must be positive: " + capacity);
    }
    starts = new int[capacity];
    valueStarts = new int[capacity];
    ends = new int[capacity];
    keyNumbers = new int[capacity];
  }

  public int size() {
    return size;
  }

  public byte[] data() {
    return data;
  }

  /** Where in {@link #data} the entry's key starts. Its value follows the key. */
  public int keyStart(int entry) {
    return starts[entry] + 1;
  }

  public int valueStart(int entry) {
    return valueStarts[entry];
  }

  public int end(int entry) {
    return ends[entry];
  }

  /** After a lookup: the position in its batch of the key that found this entry. */
  public int keyNumber(int entry) {
    return keyNumbers[entry];
  }

  /** After a scan: the bucket that holds the entry. */
  public int bucket(int entry) {
    return keyNumbers[entry];
  }

  public byte[] copyKey(int entry) {
    return Arrays.copyOfRange(data, keyStart(entry), valueStart(entry));
  }

  public byte[] copyValue(int entry) {
    return Arrays.copyOfRange(data, valueStart(entry), ends[entry]);
  }

  public int capacity() {
    return starts.length;
  }

  public boolean isFull() {
    return size == starts.length;
  }

  public void reset(byte[] data) {
    this.data = data;
    size = 0;
  }

  /** Keeps the entries, whose bytes have been copied to the same places in another array. */
  public void moveTo(byte[] copy) {
    data = copy;
  }

  public void add(int start, int valueStart, int end, int keyNumber) {
    valueStarts[size] = valueStart;
    starts[size] = start;
    ends[size] = end;
    keyNumbers[size++] = keyNumber;
  }

  /** Keeps only the entries that have the given key of the batch, and numbers them. */
  public void retain(KeyBatch keys, int key, int number) {
    int all = size;
    size = 0;
    for (int i = 0; i < all; i++) {
      if (keys.match(key, data, keyStart(i), ends[i]) != KeyBatch.NO_MATCH) {
        add(starts[i], valueStarts[i], ends[i], number);
      }
    }
  }

  /** Returns the end of an entry in a span. */
  public static int endOf(byte[] data, int start, int spanEnd) {
    int end =
        data[start] == MARKER
            ? MessagePackReader.endOf(data, start + 1, spanEnd, 2)
            : MessagePackReader.INCOMPLETE;
    if (end == MessagePackReader.INCOMPLETE) {
      throw new MessagePackException("an entry is not a pair that ends within its bucket");
    }
    return end;
  }

  /** The error for entries that were read from {@code position} of a file, and do not parse. */
  public static DamagedFileException damage(Bytes file, long position, MessagePackException cause) {
    return new DamagedFileException(
        file.name(), cause.getMessage() + ", near byte " + position, cause);
  }

  /** Returns the end of an entry's key, or {@link MessagePackReader#INCOMPLETE}. */
  public static int endOfKey(byte[] data, int start, int limit) {
    if (start < limit && data[start] != MARKER) {
      throw new MessagePackException("an entry is not a pair of key and value");
    }
    return MessagePackReader.endOf(data, start + 1, limit, 1);
  }

  /** Returns the end of an entry, given what {@link #endOfKey} returned for it. */
  public static int endOfValue(byte[] data, int keyEnd, int limit) {
    return keyEnd == MessagePackReader.INCOMPLETE
        ? keyEnd
        : MessagePackReader.endOf(data, keyEnd, limit, 1);
  }
}
