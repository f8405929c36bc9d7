package io.massmap.format.internal.sort;

import io.massmap.format.internal.bytes.Words;
import java.util.Arrays;

/**
 * A movable view of one record in a sort: a hash, a sequence number, a key and a value. The layout
 * is the same in memory and in spill files, which never outlive the process.
 */
public class SortRecord {
  static final int HEADER_SIZE = 24;

  private static final int SEQUENCE = 8;
  private static final int KEY_LENGTH = 16;
  private static final int VALUE_LENGTH = 20;

  private byte[] data = new byte[0];
  private int start;

  static void putHeader(
      byte[] data, int start, long hash, long sequence, int keyLength, int valueLength) {
    Words.putLong(data, start, hash);
    Words.putLong(data, start + SEQUENCE, sequence);
    Words.putInt(data, start + KEY_LENGTH, keyLength);
    Words.putInt(data, start + VALUE_LENGTH, valueLength);
  }

  final SortRecord pointTo(byte[] data, int start) {
    this.data = data;
    this.start = start;
    return this;
  }

  /** Views the same bytes as {@code other}, for as long as those stay in place. */
  public final void pointTo(SortRecord other) {
    pointTo(other.data, other.start);
  }

  /** Copies {@code other}. Only for a view that has never pointed to another's bytes. */
  public final void copyFrom(SortRecord other) {
    makeRoom(other.size());
    System.arraycopy(other.data, other.start, data, 0, other.size());
  }

  /** Changes the value of a record that was made by {@link #copyFrom}. */
  public final void replaceValue(byte[] value) {
    int valueStart = valueStart();
    makeRoom(Math.addExact(valueStart, value.length));
    Words.putInt(data, VALUE_LENGTH, value.length);
    System.arraycopy(value, 0, data, valueStart, value.length);
  }

  public final long hash() {
    return Words.getLong(data, start);
  }

  public final long sequence() {
    return Words.getLong(data, start + SEQUENCE);
  }

  /** The array that holds the key, and straight after it the value. */
  public final byte[] data() {
    return data;
  }

  public final int keyStart() {
    return start + HEADER_SIZE;
  }

  public final int valueStart() {
    return keyStart() + Words.getInt(data, start + KEY_LENGTH);
  }

  public final int end() {
    return valueStart() + Words.getInt(data, start + VALUE_LENGTH);
  }

  public final byte[] copyKey() {
    return Arrays.copyOfRange(data, keyStart(), valueStart());
  }

  public final byte[] copyValue() {
    return Arrays.copyOfRange(data, valueStart(), end());
  }

  public final int compareKeys(SortRecord other) {
    return Arrays.compareUnsigned(
        data, keyStart(), valueStart(), other.data, other.keyStart(), other.valueStart());
  }

  public final int compareValues(SortRecord other) {
    return Arrays.compareUnsigned(
        data, valueStart(), end(), other.data, other.valueStart(), other.end());
  }

  final int start() {
    return start;
  }

  final int size() {
    return end() - start;
  }

  private void makeRoom(int size) {
    if (data.length < size) {
      data = Arrays.copyOf(data, Math.max(size, 2 * data.length));
    }
  }
}
