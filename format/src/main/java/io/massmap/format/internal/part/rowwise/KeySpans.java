package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.Parallel;
import io.massmap.format.internal.bytes.Ranges;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyHasher;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The span of each key of a batch. Keys are grouped by part, so that each file is asked once for
 * all of its keys. Reusable; for one thread.
 */
final class KeySpans {
  private final KeyGroups groups;
  private final IntFunction<@Nullable MassMap> opener;
  private final @Nullable MassMap[] files;

  /** The parts that are empty or resident, and so need not be asked for again. */
  private final boolean[] settled;

  /** For each part, the first place that has not been read. */
  private final int[] cursors;

  private Ranges ranges = new Ranges(0);
  private boolean singleEntries;
  private boolean resident;

  KeySpans(KeyHasher hasher, int parts, IntFunction<@Nullable MassMap> opener) {
    this.groups = new KeyGroups(hasher, parts);
    this.opener = opener;
    this.files = new MassMap[parts];
    this.settled = new boolean[parts];
    this.cursors = new int[parts];
  }

  void locate(KeyBatch keys) {
    groups.fill(keys);
    if (ranges.targets.length < keys.size()) {
      ranges = new Ranges(groups.capacity());
    }
    openWanted();
    for (int i = 0; i < groups.wantedCount; i++) {
      int part = groups.wanted[i];
      int from = groups.bounds[part];
      int to = groups.bounds[part + 1];
      cursors[part] = from;
      MassMap file = files[part];
      if (file == null) {
        Arrays.fill(ranges.lengths, from, to, 0);
      } else {
        file.locator().locateAll(groups.hashes, from, to, ranges.positions, ranges.lengths);
      }
    }
  }

  long offset(int key) {
    return ranges.positions[groups.places[key]];
  }

  long length(int key) {
    return ranges.lengths[groups.places[key]];
  }

  /** The file of a key whose span is not empty. */
  Bytes bytes(int key) {
    return Objects.requireNonNull(files[groups.parts[key]]).bytes();
  }

  /** The file of a part, if an earlier batch has found it resident. */
  @Nullable MassMap residentFile(int part) {
    return settled[part] ? files[part] : null;
  }

  boolean areSingleEntries() {
    return singleEntries;
  }

  /** Says where {@link #read} is to put a key's span. */
  void setTarget(int key, int target) {
    ranges.targets[groups.places[key]] = target;
  }

  /** Copies the spans of the keys in {@code [from, to)}. Calls go through the batch in order. */
  void read(int from, int to, byte[] target) {
    if (resident) {
      for (int i = 0; i < groups.wantedCount; i++) {
        read(groups.wanted[i], from, to, target);
      }
    } else {
      Parallel.forEach(groups.wantedCount, i -> read(groups.wanted[i], from, to, target));
    }
  }

  private void read(int part, int from, int to, byte[] target) {
    int end = groups.bounds[part + 1];
    int first = placeOf(from, cursors[part], end);
    cursors[part] = placeOf(to, first, end);
    MassMap file = files[part];
    if (file != null && first < cursors[part]) {
      file.bytes().readAll(ranges, first, cursors[part], target);
    }
  }

  /** The first place in a part's {@code [from, to)} whose key is {@code key} or a later one. */
  private int placeOf(int key, int from, int to) {
    int found = Arrays.binarySearch(groups.keyNumbers, from, to, key);
    return found >= 0 ? found : -found - 1;
  }

  private void openWanted() {
    int[] wanted = groups.wanted;
    int unsettled = 0;
    for (int i = 0; i < groups.wantedCount; i++) {
      int part = wanted[i];
      if (!settled[part]) {
        wanted[i] = wanted[unsettled];
        wanted[unsettled++] = part;
      }
    }
    Parallel.forEach(unsettled, i -> open(wanted[i]));
    singleEntries = true;
    resident = true;
    for (int i = 0; i < groups.wantedCount; i++) {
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
}
