package io.massmap.format.internal.odht;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.Ranges;
import java.util.Arrays;

/**
 * Finds a batch of keys in rounds. Each round reads a group of control bytes, and then an entry,
 * for every key that is still sought, so that the reads overlap. Reusable; for one thread.
 */
public final class OdhtLookup {
  private final OdhtHeader header;
  private final long slotMask;
  private final Ranges ranges;
  private final byte[] groups;
  private final byte[] entries;

  /** The numbers of the keys that are still sought, and in the end of those that were found. */
  private final int[] numbers;

  // By key.
  private final int[] hashes;
  private final long[] groupsRead;
  private final int[] candidates;
  private final boolean[] isFound;

  /** Creates a lookup of batches of up to {@code capacity} keys. */
  public OdhtLookup(OdhtHeader header, int capacity) {
    this.header = header;
    this.slotMask = header.slots() - 1;
    this.ranges = new Ranges(capacity);
    this.groups = new byte[Math.multiplyExact(capacity, ControlBytes.GROUP)];
    this.entries = new byte[Math.multiplyExact(capacity, header.entryWidth())];
    this.numbers = new int[capacity];
    this.hashes = new int[capacity];
    this.groupsRead = new long[capacity];
    this.candidates = new int[capacity];
    this.isFound = new boolean[capacity];
  }

  /** Looks up keys that lie back to back, and returns how many were found. */
  public int find(OdhtFile file, byte[] keys, int count) {
    OdhtHash hash = file.lookupHash();
    for (int key = 0; key < count; key++) {
      hashes[key] = hash.hash(keys, key * header.keyWidth(), header.keyWidth());
      numbers[key] = key;
      groupsRead[key] = 0;
      candidates[key] = 0;
      isFound[key] = false;
    }
    for (int sought = count; sought > 0; sought = settle(keys, sought)) {
      readGroups(file.bytes(), sought);
      readCandidates(file.bytes(), sought);
    }
    int width = header.entryWidth();
    int found = 0;
    for (int key = 0; key < count; key++) {
      if (isFound[key]) {
        System.arraycopy(entries, key * width, entries, found * width, width);
        numbers[found++] = key;
      }
    }
    return found;
  }

  /**
   * The entries that were found, back to back in the order of their keys. Always the same array.
   */
  public byte[] entries() {
    return entries;
  }

  /** The position in its batch of the key that found an entry. */
  public int keyNumber(int entry) {
    return numbers[entry];
  }

  private void readGroups(Bytes bytes, int sought) {
    int reads = 0;
    for (int i = 0; i < sought; i++) {
      int key = numbers[i];
      if (candidates[key] == 0) {
        groupsRead[key]++;
        ranges.set(
            reads++,
            header.controlPosition(groupStart(key)),
            ControlBytes.GROUP,
            key * ControlBytes.GROUP);
      }
    }
    bytes.readAll(ranges, 0, reads, groups);
    for (int read = 0; read < reads; read++) {
      int key = ranges.targets[read] / ControlBytes.GROUP;
      candidates[key] =
          ControlBytes.matches(groups, ranges.targets[read], ControlBytes.of(hashes[key]));
    }
  }

  private void readCandidates(Bytes bytes, int sought) {
    int reads = 0;
    for (int i = 0; i < sought; i++) {
      int key = numbers[i];
      if (candidates[key] != 0) {
        long slot = (groupStart(key) + Integer.numberOfTrailingZeros(candidates[key])) & slotMask;
        ranges.set(
            reads++, header.entryPosition(slot), header.entryWidth(), key * header.entryWidth());
      }
    }
    bytes.readAll(ranges, 0, reads, entries);
  }

  /** Compares the entries just read, and returns how many keys are still sought. */
  private int settle(byte[] keys, int sought) {
    int width = header.keyWidth();
    int left = 0;
    for (int i = 0; i < sought; i++) {
      int key = numbers[i];
      int entry = key * header.entryWidth();
      isFound[key] =
          candidates[key] != 0
              && Arrays.equals(keys, key * width, (key + 1) * width, entries, entry, entry + width);
      candidates[key] &= candidates[key] - 1;
      if (!isFound[key] && (candidates[key] != 0 || mayBeInNextGroup(key))) {
        numbers[left++] = key;
      }
    }
    return left;
  }

  /** The steps visit every slot once, so even a table with no empty slot ends the search. */
  private boolean mayBeInNextGroup(int key) {
    return ControlBytes.empties(groups, key * ControlBytes.GROUP) == 0
        && groupsRead[key] < header.slots() / ControlBytes.GROUP;
  }

  private long groupStart(int key) {
    long steps = groupsRead[key] - 1;
    return (hashes[key] + ControlBytes.GROUP * (steps * (steps + 1) / 2)) & slotMask;
  }
}
