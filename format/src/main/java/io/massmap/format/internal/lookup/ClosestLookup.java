package io.massmap.format.internal.lookup;

import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.part.range.Bounds;
import io.massmap.format.internal.part.range.RangeProbes;
import io.massmap.format.internal.part.range.RangeSearch;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.table.PartFile;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Finds for each probe the closest of the live rows that it wants and that a {@link RowChooser}
 * accepts. Of rows that tie, a version always gives the same one. For one thread.
 *
 * <p>It goes from part to part until a key has a row. In each file it reads one row, and if that
 * will not do, twice as many each time. The winners are then read again, in the order of their
 * keys.
 */
public final class ClosestLookup implements RowStream {
  private static final int NONE = RangeRouter.NONE;

  private final RangeParts parts;
  private final Direction direction;
  private final RowChooser chooser;
  private final Runnable onNewRows;
  private final RowBatch rows;
  private final RangeRouter router;
  private final LiveMatches matches;
  private final FoundRows found;
  private final Probes searches = new Probes();

  /** What the probes want on one side of their points. */
  private final RangeProbes side;

  // By key: the part to search next, and the best row so far.
  private final int[] nextParts;
  private final int[] bestFiles;
  private final int[] bestPositions;

  /** The wave in which the best row was found. A wave searches one part for each key. */
  private final int[] bestWaves;

  private int wave;

  // The searches that go on, and by search whether it has ended.
  private int[] active = {};
  private boolean[] hasEnded = {};
  private boolean[] hasWinner = {};

  /**
   * Opens files as a {@link RangeLookup} does. A batch has at most as many keys as rows.
   *
   * @param onNewRows runs before the chooser is shown other rows
   */
  public ClosestLookup(
      RangeParts parts,
      Direction direction,
      RowChooser chooser,
      Runnable onNewRows,
      Function<PartFile, Part> opener,
      RowBatch rows) {
    this.parts = parts;
    this.direction = direction;
    this.chooser = chooser;
    this.onNewRows = onNewRows;
    this.rows = rows;
    this.router = new RangeRouter(parts);
    this.matches = new LiveMatches(parts, opener, rows);
    this.found = matches.found;
    this.side = new RangeProbes(parts.schema, direction == Direction.NEAREST ? rows.capacity() : 0);
    this.nextParts = new int[rows.capacity()];
    this.bestFiles = new int[rows.capacity()];
    this.bestPositions = new int[rows.capacity()];
    this.bestWaves = new int[rows.capacity()];
  }

  /**
   * Begins a batch, which must not change until its last row has been taken.
   *
   * @param points what each key's row is to be nearest to, if that is the direction
   */
  public void start(RangeProbes probes, Bounds points) {
    int size = router.start(probes);
    matches.files.startBatch();
    if (parts.isFlat
        && direction != Direction.NEAREST
        && chooser.acceptsAll()
        && takeFirstRows(probes)) {
      return;
    }
    Arrays.fill(bestWaves, 0, size, 0);
    wave = 0;
    if (direction == Direction.NEAREST) {
      sweep(sideOf(probes, points, size, false), size, false);
      sweep(sideOf(probes, points, size, true), size, true);
    } else {
      sweep(probes, size, direction == Direction.FORWARD);
    }
    found.slots.clear(probes.keys);
    for (int key = 0; key < size; key++) {
      if (bestWaves[key] > 0) {
        found.slots.add(key, bestPositions[key], bestFiles[key]);
      }
    }
    found.fetch();
  }

  @Override
  public boolean next() {
    if (!found.next()) {
      return false;
    }
    matches.keepAll();
    matches.numberByKeys();
    return true;
  }

  @Override
  public long bytesRead() {
    return matches.bytesRead();
  }

  /** The commonest case, in which the index alone decides. Returns false if it cannot after all. */
  private boolean takeFirstRows(RangeProbes probes) {
    Probes sole = router.soleSearches();
    found.start(probes, sole, direction == Direction.FORWARD);
    if (!found.search.areAllExact()) {
      router.start(probes);
      return false;
    }
    for (int search = 0; search < sole.size; search++) {
      found.take(search);
    }
    found.fetch();
    return true;
  }

  private RangeProbes sideOf(RangeProbes probes, Bounds points, int size, boolean ascends) {
    side.clear(probes.keys);
    Bounds near = ascends ? side.leastStarts : side.greatestStarts;
    for (int key = 0; key < size; key++) {
      side.copy(key, probes);
      side.refuse(key, RangeProbes.NULL_STARTS);
      if (points.compare(key, near, key) > 0 == ascends) {
        near.copy(key, points, key);
      }
    }
    return side;
  }

  private void sweep(RangeProbes probes, int size, boolean ascends) {
    int firstWave = wave + 1;
    for (int key = 0; key < size; key++) {
      nextParts[key] = router.firstPart(probes, key, ascends);
    }
    for (boolean goesOn = true; goesOn; ) {
      wave++;
      goesOn = false;
      searches.clear(probes.keys);
      for (int key = 0; key < size; key++) {
        if (nextParts[key] != NONE && bestWaves[key] < firstWave) {
          router.addSearches(probes, key, nextParts[key], searches);
          nextParts[key] = router.nextPart(probes, key, nextParts[key], ascends);
          goesOn |= nextParts[key] != NONE;
        }
      }
      found.start(probes, searches, ascends);
      for (int count = settleByIndex(), quota = 1;
          count > 0;
          quota = Math.min(2 * quota, rows.capacity())) {
        count = readMore(count, quota);
      }
    }
  }

  /**
   * Picks the first row of each search that the index alone decides, and returns how many are left.
   */
  private int settleByIndex() {
    if (active.length < searches.size) {
      active = new int[searches.files.length];
      hasEnded = new boolean[active.length];
      hasWinner = new boolean[active.length];
    }
    boolean needsNoReferee = direction != Direction.NEAREST && chooser.acceptsAll();
    int count = 0;
    for (int search = 0; search < searches.size; search++) {
      if (needsNoReferee && isDecisive(search)) {
        int position = found.search.next(search);
        if (position != RangeSearch.NONE) {
          keep(searches.keyNumbers[search], searches.files[search], position);
        }
      } else {
        hasEnded[search] = false;
        hasWinner[search] = false;
        active[count++] = search;
      }
    }
    return count;
  }

  /** Whether a search's first row is the answer or, if it proves to have another key, none is. */
  private boolean isDecisive(int search) {
    int key = searches.keyNumbers[search];
    return !parts.mayBeShadowed[searches.files[search]]
        && (search == 0 || searches.keyNumbers[search - 1] != key)
        && (search == searches.size - 1 || searches.keyNumbers[search + 1] != key)
        && (nextParts[key] == NONE || parts.table.key().isEmpty())
        && found.search.isExact(search);
  }

  /** Judges up to so many more rows of each active search, and returns how many stay active. */
  private int readMore(int count, int quota) {
    found.clear();
    for (int i = 0; i < count; i++) {
      int search = active[i];
      for (int taken = 0; taken < quota && !hasEnded[search] && !hasWinner[search]; taken++) {
        hasEnded[search] = !found.take(search);
        if (found.isFull()) {
          judge();
        }
      }
    }
    judge();
    int left = 0;
    for (int i = 0; i < count; i++) {
      if (!hasEnded[active[i]] && !hasWinner[active[i]]) {
        active[left++] = active[i];
      }
    }
    return left;
  }

  private void judge() {
    for (found.fetch(); found.next(); ) {
      if (matches.keepLive()) {
        onNewRows.run();
        for (int row = 0; row < rows.size(); row++) {
          judge(row, rows.keyNumbers[row]);
        }
      }
    }
    found.clear();
  }

  private void judge(int row, int slot) {
    int search = found.searchOf[slot];
    int key = found.slots.keyNumbers[slot];
    int file = found.slots.files[slot];
    if (hasWinner[search] || !chooser.accepts(key, row)) {
      return;
    }
    hasWinner[search] = true;
    int order = bestWaves[key] == 0 ? -1 : chooser.compare(key, row);
    if (order < 0 || (order == 0 && bestWaves[key] == wave && file < bestFiles[key])) {
      chooser.keep(key, row);
      keep(key, file, (int) found.slots.hashes[slot]);
    } else {
      // No later part of this sweep has a closer row.
      nextParts[key] = NONE;
    }
  }

  private void keep(int key, int file, int position) {
    bestWaves[key] = wave;
    bestFiles[key] = file;
    bestPositions[key] = position;
  }
}
