package io.massmap.format.internal.part;

import java.util.Arrays;

/**
 * The items of a batch, put in groups by their files, so that each file is asked once for all of
 * its items. An item's position in that order is its <em>place</em>; within a group, items keep
 * their order. No work is done for a file that has none. Reusable; for one thread.
 */
public final class FileGroups {
  /** The number of groups. */
  public int count;

  /** The file of each group. */
  public int[] files = new int[1];

  /** Group {@code g} has the places from {@code bounds[g]} to {@code bounds[g + 1]}. */
  public int[] bounds = new int[1];

  /** The item at each place. */
  public int[] items = new int[0];

  /** By file, and all zeros between calls. */
  private final int[] cursors;

  public FileGroups(int files) {
    this.cursors = new int[files];
  }

  /** How many items the arrays can hold. */
  public int capacity() {
    return items.length;
  }

  /** Groups the items from 0 to {@code size}, whose files start at {@code offset}. */
  public void fill(int[] fileOf, int offset, int size) {
    if (capacity() < size) {
      items = new int[Math.max(size, 2 * capacity())];
      files = new int[Math.min(items.length, cursors.length)];
      bounds = new int[files.length + 1];
    }
    countByFile(fileOf, offset, size);
    for (int group = 0; group < count; group++) {
      bounds[group + 1] = bounds[group] + cursors[files[group]];
      cursors[files[group]] = bounds[group];
    }
    place(fileOf, offset, size);
    for (int group = 0; group < count; group++) {
      cursors[files[group]] = 0;
    }
  }

  /** The first place in a group whose item is {@code item} or a later one. */
  public int placeOf(int group, int item) {
    int from = bounds[group];
    int to = bounds[group + 1];
    if (item <= items[from] || item > items[to - 1]) {
      return item <= items[from] ? from : to;
    }
    int found = Arrays.binarySearch(items, from, to, item);
    return found >= 0 ? found : -found - 1;
  }

  private void countByFile(int[] fileOf, int offset, int size) {
    int groups = 0;
    for (int item = 0; item < size; item++) {
      int file = fileOf[offset + item];
      if (cursors[file]++ == 0) {
        files[groups++] = file;
      }
    }
    count = groups;
  }

  private void place(int[] fileOf, int offset, int size) {
    for (int item = 0; item < size; item++) {
      items[cursors[fileOf[offset + item]]++] = item;
    }
  }
}
