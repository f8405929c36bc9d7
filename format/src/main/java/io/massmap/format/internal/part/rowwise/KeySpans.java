package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.Ranges;
import io.massmap.format.internal.part.FileGroups;
import io.massmap.format.internal.part.GroupFiles;
import io.massmap.format.internal.part.Probes;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The span of each probe of a batch. Reusable; for one thread. */
final class KeySpans {
  private final FileGroups groups;
  private final GroupFiles<MassMap> files;
  private Probes probes = new Probes();

  /** By probe. */
  private int[] places = new int[0];

  // By place.
  private long[] hashes = new long[0];
  private Ranges ranges = new Ranges(0);

  private boolean singleEntries;

  KeySpans(int count, IntFunction<@Nullable MassMap> opener) {
    this.groups = new FileGroups(count);
    this.files =
        new GroupFiles<>(count, number -> prepare(opener.apply(number)), MassMap::isResident);
  }

  void locate(Probes batch) {
    probes = batch;
    groups.fill(batch.files, 0, batch.size);
    if (places.length < batch.size) {
      places = new int[groups.capacity()];
      hashes = new long[groups.capacity()];
      ranges = new Ranges(groups.capacity());
    }
    for (int place = 0; place < batch.size; place++) {
      int probe = groups.items[place];
      places[probe] = place;
      hashes[place] = batch.hashes[probe];
    }
    files.open(groups);
    singleEntries = true;
    for (int group = 0; group < groups.count; group++) {
      int from = groups.bounds[group];
      int to = groups.bounds[group + 1];
      MassMap file = files.get(groups.files[group]);
      if (file == null) {
        Arrays.fill(ranges.lengths, from, to, 0);
      } else {
        file.locator().locateAll(hashes, from, to, ranges.positions, ranges.lengths);
        singleEntries &= file.locator().hasSingleEntrySpans();
      }
    }
  }

  long offset(int probe) {
    return ranges.positions[places[probe]];
  }

  long length(int probe) {
    return ranges.lengths[places[probe]];
  }

  /** The file of a probe whose span is not empty. */
  Bytes bytes(int probe) {
    return Objects.requireNonNull(files.get(probes.files[probe])).bytes();
  }

  boolean areSingleEntries() {
    return singleEntries;
  }

  /** Says where {@link #read} is to put a probe's span. */
  void setTarget(int probe, int target) {
    ranges.targets[places[probe]] = target;
  }

  /** Copies the spans of the probes in {@code [from, to)}. */
  void read(int from, int to, byte[] target) {
    files.read(
        groups.count,
        group -> {
          int first = groups.placeOf(group, from);
          int end = groups.placeOf(group, to);
          MassMap file = files.get(groups.files[group]);
          if (file != null && first < end) {
            file.bytes().readAll(ranges, first, end, target);
          }
        });
  }

  /** This may read a directory, which is best done beside the other files. */
  private static @Nullable MassMap prepare(@Nullable MassMap file) {
    if (file != null) {
      file.locator();
    }
    return file;
  }
}
