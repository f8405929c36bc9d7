package io.massmap.format.internal.part.range;

import io.massmap.format.internal.part.FileGroups;
import io.massmap.format.internal.part.GroupFiles;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.Probes;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * Finds by their indexes the rows that a batch of searches want, each of one key in one file.
 * Unless {@link #isExact}, some may have another key with the same hash. For one thread.
 */
public final class RangeSearch {
  /** What {@link #next} returns once a search has no row left. */
  public static final int NONE = IntervalIndex.NONE;

  /**
   * So many searches of a resident file take their steps together; their lines and pages stay in
   * the caches.
   */
  private static final int STRIDE = 256;

  private record Reader(RangePart part, IndexPages pages) {}

  private final GroupFiles<Reader> files;
  private final FileGroups groups;
  private Cursors cursors = new Cursors(0);
  private boolean ascends;

  // By search.
  private int[] places = {};
  private int[] groupOf = {};

  // By group.
  private Reader[] readers = {};

  /** {@code parts} gives files by their numbers, as {@link GroupFiles} describes. None is empty. */
  public RangeSearch(int count, IntFunction<Part> parts) {
    this.groups = new FileGroups(count);
    this.files =
        new GroupFiles<>(
            count,
            number -> {
              RangePart part = (RangePart) parts.apply(number);
              return new Reader(part, part.newPages());
            },
            reader -> reader.part.isResident());
  }

  /**
   * Begins a batch.
   *
   * @param searches each with the number of its key among the probes
   * @param ascending whether rows are to come by rising starts, and not by falling ones
   */
  public void start(RangeProbes probes, Probes searches, boolean ascending) {
    for (int group = 0; group < groups.count; group++) {
      readers[group].pages.release();
    }
    ascends = ascending;
    groups.fill(searches.files, 0, searches.size);
    if (places.length < groups.capacity()) {
      cursors = new Cursors(groups.capacity());
      places = new int[groups.capacity()];
      groupOf = new int[groups.capacity()];
      readers = new Reader[groups.files.length];
    }
    files.open(groups);
    files.read(groups.count, group -> locate(probes, searches, group));
  }

  /** Returns the position in its file of a search's next row. */
  public int next(int search) {
    int found = cursors.found[places[search]];
    if (found != NONE || cursors.at[places[search]] < 0) {
      cursors.found[places[search]] = NONE;
      return found;
    }
    Reader reader = readers[groupOf[search]];
    IntervalIndex index = reader.part.index.intervals();
    return ascends
        ? index.following(reader.pages, cursors, places[search])
        : index.previous(reader.pages, cursors, places[search]);
  }

  /**
   * Adds the rows of one search after another to some slots, until they are so many. Returns the
   * first search that may have more.
   */
  public int fill(Probes searches, int first, Probes slots, int capacity) {
    slots.reserve(capacity);
    int[] found = cursors.found;
    int size = slots.size;
    int search = first;
    while (search < searches.size && size < capacity) {
      int place = places[search];
      boolean isLast = cursors.at[place] < 0;
      int row = isLast ? found[place] : next(search);
      slots.keyNumbers[size] = searches.keyNumbers[search];
      slots.hashes[size] = row;
      slots.files[size] = searches.files[search];
      size += 1 + (row >> 31);
      search += isLast || row == NONE ? 1 : 0;
    }
    slots.size = size;
    return search;
  }

  /** Whether all of a search's rows have one key, which may still not be the one that is sought. */
  public boolean isExact(int search) {
    return !readers[groupOf[search]].part.index.keys().hasCollisions;
  }

  /** Whether every search {@link #isExact}. */
  public boolean areAllExact() {
    return Arrays.stream(readers, 0, groups.count)
        .noneMatch(reader -> reader.part.index.keys().hasCollisions);
  }

  private void locate(RangeProbes probes, Probes searches, int group) {
    Reader reader = Objects.requireNonNull(files.get(groups.files[group]));
    readers[group] = reader;
    int from = groups.bounds[group];
    int to = groups.bounds[group + 1];
    for (int place = from; place < to; place++) {
      int search = groups.items[place];
      places[search] = place;
      groupOf[search] = group;
      cursors.keys[place] = searches.keyNumbers[search];
      cursors.words[place] = searches.hashes[search];
    }
    if ((reader.part.index.bounds() != null) != probes.leastStarts.areBytes) {
      throw reader.part.area().damage("its index is not for the type of the table's range");
    }
    int stride = reader.part.isResident() ? STRIDE : to - from;
    for (int start = from; start < to; start += stride) {
      int end = Math.min(start + stride, to);
      reader.part.index.locate(reader.pages, probes, ascends, cursors, start, end);
      if (ascends) {
        Arrays.fill(cursors.found, start, end, NONE);
      } else {
        reader.part.index.intervals().stepBack(reader.pages, cursors, start, end);
      }
    }
  }
}
