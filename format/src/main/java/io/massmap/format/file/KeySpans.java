package io.massmap.format.file;

import io.massmap.format.bytes.Bytes;
import io.massmap.format.bytes.Parallel;
import io.massmap.format.bytes.Ranges;
import io.massmap.format.key.KeyBatch;
import io.massmap.format.key.KeyHasher;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The span of each key of a batch. Keys are grouped by part, so that each file is asked once for
 * all of its keys. Reusable; for one thread.
 */
final class KeySpans {
  private final KeyHasher hasher;
  private final IntFunction<@Nullable MassMap> opener;
  private final @Nullable MassMap[] files;

  /** The parts that are empty or resident, and so need not be asked for again. */
  private final boolean[] settled;

  /** The parts that the batch has keys for, and the number of those. */
  private final int[] wanted;

  private int wantedCount;
  private boolean singleEntries;
  private boolean resident;

  /** The keys of part {@code p} have the places from {@code bounds[p]} to {@code bounds[p + 1]}. */
  private final int[] bounds;

  /** For each part, the first place that has not been filled, and later not been read. */
  private final int[] cursors;

  // By key.
  private int[] parts = new int[0];
  private int[] places = new int[0];

  // By place.
  private int[] keyNumbers = new int[0];
  private long[] hashes = new long[0];
  private Ranges ranges = new Ranges(0);

  KeySpans(KeyHasher hasher, int parts, IntFunction<@Nullable MassMap> opener) {
    this.hasher = hasher;
    this.opener = opener;
    this.files = new MassMap[parts];
    this.settled = new boolean[parts];
    this.wanted = new int[parts];
    this.bounds = new int[parts + 1];
    this.cursors = new int[parts];
  }

  void locate(KeyBatch keys) {
    makeRoom(keys.size());
    long[] hashesByKey = ranges.positions;
    keys.hash(hasher, hashesByKey, parts);
    group(keys.size(), hashesByKey);
    openWanted();
    for (int i = 0; i < wantedCount; i++) {
      int part = wanted[i];
      int from = bounds[part];
      int to = bounds[part + 1];
      cursors[part] = from;
      MassMap file = files[part];
      if (file == null) {
        Arrays.fill(ranges.lengths, from, to, 0);
      } else {
        file.locator().locateAll(hashes, from, to, ranges.positions, ranges.lengths);
      }
    }
  }

  long offset(int key) {
    return ranges.positions[places[key]];
  }

  long length(int key) {
    return ranges.lengths[places[key]];
  }

  /** The file of a key whose span is not empty. */
  Bytes bytes(int key) {
    return Objects.requireNonNull(files[parts[key]]).bytes();
  }

  boolean areSingleEntries() {
    return singleEntries;
  }

  /** Says where {@link #read} is to put a key's span. */
  void setTarget(int key, int target) {
    ranges.targets[places[key]] = target;
  }

  /** Copies the spans of the keys in {@code [from, to)}. Calls go through the batch in order. */
  void read(int from, int to, byte[] target) {
    if (resident) {
      for (int i = 0; i < wantedCount; i++) {
        read(wanted[i], from, to, target);
      }
    } else {
      Parallel.forEach(wantedCount, i -> read(wanted[i], from, to, target));
    }
  }

  private void read(int part, int from, int to, byte[] target) {
    int first = placeOf(from, cursors[part], bounds[part + 1]);
    cursors[part] = placeOf(to, first, bounds[part + 1]);
    MassMap file = files[part];
    if (file != null && first < cursors[part]) {
      file.bytes().readAll(ranges, first, cursors[part], target);
    }
  }

  /** The first place in a part's {@code [from, to)} whose key is {@code key} or a later one. */
  private int placeOf(int key, int from, int to) {
    int found = Arrays.binarySearch(keyNumbers, from, to, key);
    return found >= 0 ? found : -found - 1;
  }

  private void group(int count, long[] hashesByKey) {
    Arrays.fill(bounds, 0);
    for (int key = 0; key < count; key++) {
      bounds[parts[key] + 1]++;
    }
    wantedCount = 0;
    for (int part = 0; part < files.length; part++) {
      if (bounds[part + 1] > 0) {
        wanted[wantedCount++] = part;
      }
      cursors[part] = bounds[part];
      bounds[part + 1] += bounds[part];
    }
    for (int key = 0; key < count; key++) {
      int place = cursors[parts[key]]++;
      places[key] = place;
      keyNumbers[place] = key;
      hashes[place] = hashesByKey[key];
    }
  }

  private void openWanted() {
    int unsettled = 0;
    for (int i = 0; i < wantedCount; i++) {
      int part = wanted[i];
      if (!settled[part]) {
        wanted[i] = wanted[unsettled];
        wanted[unsettled++] = part;
      }
    }
    Parallel.forEach(unsettled, i -> open(wanted[i]));
    singleEntries = true;
    resident = true;
    for (int i = 0; i < wantedCount; i++) {
      MassMap file = files[wanted[i]];
      singleEntries &= file == null || file.locator().hasSingleEntrySpans();
      resident &= settled[wanted[i]];
    }
  }

  private void open(int part) {
    MassMap file = opener.apply(part);
    if (file != null) {
      // This may read a directory, which is best done beside the other parts.
      file.locator();
    }
    files[part] = file;
    settled[part] = file == null || file.bytes().isResident();
  }

  private void makeRoom(int count) {
    if (parts.length < count) {
      int capacity = Math.max(count, 2 * parts.length);
      parts = new int[capacity];
      places = new int[capacity];
      keyNumbers = new int[capacity];
      hashes = new long[capacity];
      ranges = new Ranges(capacity);
    }
  }
}
