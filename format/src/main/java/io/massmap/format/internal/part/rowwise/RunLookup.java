package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.bytes.Ranges;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.PlacedKeys;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Looks keys up in parts that each have several files, of which the newer shadow the older. For one
 * thread.
 *
 * <p>The newer files are small and lack most keys, which their indexes tell without a read. So each
 * key is sought in its part's oldest file and in those newer ones that may have it, all in one
 * batch, and what is shadowed is then dropped.
 */
public final class RunLookup implements BatchLookup {
  private final Layout layout;
  private final KeyGroups groups;
  private final Lookup lookup;
  private final PlacedKeys placed = new PlacedKeys();
  private Ranges spans = new Ranges(0);

  /** A key's number, and below it a newer file that may have the key. */
  private long[] candidates = new long[0];

  private int candidateCount;

  /** The last key that has no more rows to give. */
  private int finished;

  private int lastKey;

  /**
   * Numbers the files: part by part, and the newest first within a part.
   *
   * @param firstFiles the first file of each part, and then the number of all files
   * @param deletes the files whose keys are tombstones
   * @param accumulates whether only tombstones shadow, and rows do not
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Layout(int[] firstFiles, BitSet deletes, boolean accumulates) {}

  /** Takes an opener of files by their numbers, which is called as {@link Lookup} describes. */
  public RunLookup(KeyHasher hasher, Layout layout, IntFunction<@Nullable MassMap> files) {
    int parts = layout.firstFiles.length - 1;
    this.layout = layout;
    this.groups = new KeyGroups(hasher, parts);
    this.lookup = new Lookup(hasher, layout.firstFiles[parts], files);
  }

  @Override
  public void start(KeyBatch keys) {
    groups.fill(keys);
    if (spans.targets.length < keys.size()) {
      spans = new Ranges(groups.capacity());
    }
    candidateCount = 0;
    for (int i = 0; i < groups.wantedCount; i++) {
      int part = groups.wanted[i];
      for (int file = layout.firstFiles[part]; file < layout.firstFiles[part + 1] - 1; file++) {
        addCandidates(file, groups.bounds[part], groups.bounds[part + 1]);
      }
    }
    Arrays.sort(candidates, 0, candidateCount);
    place(keys);
    finished = -1;
    lastKey = -1;
    lookup.start(placed);
  }

  @Override
  public boolean next(Entries found) {
    while (lookup.next(found)) {
      int last = found.keyNumber(found.size() - 1);
      dropShadowed(found);
      if (lastKey == finished) {
        lookup.skipRestOf(last);
      }
      if (found.size() > 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void skipRestOf(int keyNumber) {
    if (keyNumber == lastKey) {
      finished = keyNumber;
    }
  }

  @Override
  public long bytesRead() {
    return lookup.bytesRead();
  }

  /** A file whose index is not in memory may have any key. */
  private void addCandidates(int file, int from, int to) {
    MassMap resident = lookup.residentFile(file);
    if (resident == null) {
      Arrays.fill(spans.lengths, from, to, 1);
    } else {
      resident.locator().locateAll(groups.hashes, from, to, spans.positions, spans.lengths);
    }
    if (candidates.length < candidateCount + to - from) {
      candidates = Arrays.copyOf(candidates, 2 * (candidateCount + to - from));
    }
    for (int place = from; place < to; place++) {
      if (spans.lengths[place] != 0) {
        candidates[candidateCount++] = (long) groups.keyNumbers[place] << Integer.SIZE | file;
      }
    }
  }

  private void place(KeyBatch keys) {
    placed.reset(keys, keys.size() + candidateCount);
    int next = 0;
    for (int key = 0; key < keys.size(); key++) {
      long hash = groups.hashOfKey(key);
      for (; next < candidateCount && candidates[next] >>> Integer.SIZE == key; next++) {
        placed.add(key, hash, (int) candidates[next]);
      }
      int part = groups.parts[key];
      if (layout.firstFiles[part] < layout.firstFiles[part + 1]) {
        placed.add(key, hash, layout.firstFiles[part + 1] - 1);
      }
    }
  }

  private void dropShadowed(Entries found) {
    int kept = 0;
    for (int entry = 0; entry < found.size(); entry++) {
      int sought = found.keyNumber(entry);
      lastKey = placed.keyNumber(sought);
      if (lastKey != finished) {
        boolean isTombstone = layout.deletes.get(placed.file(sought));
        if (!isTombstone) {
          found.move(entry, kept++, lastKey);
        }
        if (isTombstone || !layout.accumulates) {
          finished = lastKey;
        }
      }
    }
    found.truncate(kept);
  }
}
