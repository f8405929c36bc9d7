package io.massmap.format.internal.odht;

import io.massmap.format.InvalidInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * Builds a table on the heap, where it takes as much room as its file. The same capacity and the
 * same inserts in the same order give the crate's bytes. For one thread.
 */
public final class OdhtBuilder {
  public static final int DEFAULT_LOAD_PERCENT = 87;

  private static final int WHOLE = 65_535;
  private static final long MAX_SLOTS = 1 << 30;
  private static final int PAGE_BITS = 12;

  private final OdhtHash hash;
  private final int keyWidth;
  private final int width;
  private OdhtHeader shape;
  private byte[] controls = new byte[0];
  private byte[][] pages = new byte[0][];
  private long entries;

  /**
   * Starts an empty table, which grows if it gets more than {@code capacity} entries.
   *
   * @param loadPercent the share of the slots that may be taken
   */
  public OdhtBuilder(OdhtHash hash, int keyWidth, int valueWidth, long capacity, int loadPercent) {
    if (keyWidth < 1 || valueWidth < 0 || Math.max(keyWidth, valueWidth) > OdhtHeader.MAX_WIDTH) {
      throw new InvalidInputException(
          "width",
          "a key has 1 to 255 bytes and a value at most 255, not %d and %d"
              .formatted(keyWidth, valueWidth));
    }
    if (!hash.suits(keyWidth)) {
      throw new InvalidInputException("hash", "unhash needs keys of 4 bytes or more; use fx");
    }
    this.hash = hash;
    this.keyWidth = keyWidth;
    this.width = keyWidth + valueWidth;
    this.shape = shapeFor(keyWidth, valueWidth, capacity, loadPercent);
    allocate();
  }

  /** The header of an empty table with room for so many entries, which tells its size. */
  public static OdhtHeader shapeFor(int keyWidth, int valueWidth, long capacity, int loadPercent) {
    if (loadPercent < 1 || loadPercent > 100) {
      throw new InvalidInputException("loadFactor", loadPercent + " is not from 1 to 100");
    }
    return resized(new OdhtHeader(keyWidth, valueWidth, 0, 0, loadPercent * WHOLE / 100), capacity);
  }

  /** Inserts a key followed by its value. Returns false if it replaced the value of that key. */
  public boolean insert(byte[] entry) {
    if (entry.length != width) {
      throw new InvalidInputException("entry", "it has " + entry.length + " bytes, not " + width);
    }
    while (entries >= (shape.slots() * shape.loadFactor()) >> 16) {
      grow();
    }
    boolean isNew = place(entry, 0);
    entries += isNew ? 1 : 0;
    return isNew;
  }

  /** Writes the file, without closing {@code out}. */
  public void writeTo(OutputStream out) throws IOException {
    out.write(
        new OdhtHeader(keyWidth, shape.valueWidth(), entries, shape.slots(), shape.loadFactor())
            .toBytes());
    for (byte[] page : pages) {
      out.write(page);
    }
    out.write(controls);
  }

  private static OdhtHeader resized(OdhtHeader shape, long capacity) {
    long needed =
        (WHOLE * Math.min(capacity, 2 * MAX_SLOTS) + shape.loadFactor() - 1) / shape.loadFactor();
    if (needed > MAX_SLOTS) {
      throw new InvalidInputException(
          "entries", capacity + " need more than 2^30 slots; use a massmap table");
    }
    long slots =
        needed <= ControlBytes.GROUP ? ControlBytes.GROUP : 2 * Long.highestOneBit(needed - 1);
    return new OdhtHeader(shape.keyWidth(), shape.valueWidth(), 0, slots, shape.loadFactor());
  }

  private void allocate() {
    int slots = (int) shape.slots();
    int slotsPerPage = Math.min(slots, 1 << PAGE_BITS);
    controls = new byte[slots + ControlBytes.GROUP];
    Arrays.fill(controls, ControlBytes.EMPTY);
    pages = new byte[slots / slotsPerPage][slotsPerPage * width];
  }

  private void grow() {
    byte[] oldControls = controls;
    byte[][] oldPages = pages;
    // At a low load, a small table may not even have room for one entry.
    shape = resized(shape, Math.max(2, 2 * entries));
    allocate();
    for (int slot = 0; slot < oldControls.length - ControlBytes.GROUP; slot++) {
      if (oldControls[slot] != ControlBytes.EMPTY) {
        place(oldPages[slot >>> PAGE_BITS], offsetOf(slot));
      }
    }
  }

  private boolean place(byte[] entry, int at) {
    int keyHash = hash.hash(entry, at, keyWidth);
    int mask = (int) shape.slots() - 1;
    int group = keyHash & mask;
    for (int step = ControlBytes.GROUP; ; step += ControlBytes.GROUP) {
      for (int left = ControlBytes.matches(controls, group, ControlBytes.of(keyHash));
          left != 0;
          left &= left - 1) {
        int slot = (group + Integer.numberOfTrailingZeros(left)) & mask;
        byte[] page = pages[slot >>> PAGE_BITS];
        if (Arrays.equals(
            entry, at, at + keyWidth, page, offsetOf(slot), offsetOf(slot) + keyWidth)) {
          System.arraycopy(entry, at, page, offsetOf(slot), width);
          return false;
        }
      }
      int empties = ControlBytes.empties(controls, group);
      if (empties != 0) {
        int slot = (group + Integer.numberOfTrailingZeros(empties)) & mask;
        System.arraycopy(entry, at, pages[slot >>> PAGE_BITS], offsetOf(slot), width);
        controls[slot] = ControlBytes.of(keyHash);
        if (slot < ControlBytes.GROUP) {
          controls[mask + 1 + slot] = controls[slot];
        }
        return true;
      }
      group = (group + step) & mask;
    }
  }

  private int offsetOf(int slot) {
    return (slot & ((1 << PAGE_BITS) - 1)) * width;
  }
}
