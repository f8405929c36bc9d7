package io.massmap.format.internal.table;

import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.part.rowwise.BatchLookup;
import io.massmap.format.internal.part.rowwise.Lookup;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.part.rowwise.RunLookup;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;

/** Creates lookups in parts whose files are given from the oldest to the newest. */
final class Lookups {
  private Lookups() {}

  /**
   * Finds the rows that are not shadowed.
   *
   * @param routedParts among how many parts a key's hash chooses
   */
  static BatchLookup ofRows(
      TableDefinition table,
      int routedParts,
      List<List<PartFile>> parts,
      Function<PartFile, MassMap> opener) {
    return of(table.newHasher(routedParts), parts, PartFile::deletes, table.accumulates(), opener);
  }

  /** Finds one entry for each key that any of one part's files has, as a row or as a tombstone. */
  static BatchLookup ofKeys(
      TableDefinition table, List<PartFile> files, Function<PartFile, MassMap> opener) {
    return of(table.newHasher(1), List.of(files), file -> false, false, opener);
  }

  private static BatchLookup of(
      KeyHasher hasher,
      List<List<PartFile>> parts,
      java.util.function.Predicate<PartFile> hides,
      boolean accumulates,
      Function<PartFile, MassMap> opener) {
    if (parts.stream().allMatch(part -> part.size() <= 1 && part.stream().noneMatch(hides))) {
      return new Lookup(
          hasher,
          parts.size(),
          part -> parts.get(part).isEmpty() ? null : opener.apply(parts.get(part).get(0)));
    }
    List<PartFile> files = new ArrayList<>();
    int[] firstFiles = new int[parts.size() + 1];
    BitSet deletes = new BitSet();
    for (int part = 0; part < parts.size(); part++) {
      for (int run = parts.get(part).size() - 1; run >= 0; run--) {
        deletes.set(files.size(), hides.test(parts.get(part).get(run)));
        files.add(parts.get(part).get(run));
      }
      firstFiles[part + 1] = files.size();
    }
    return new RunLookup(
        hasher,
        new RunLookup.Layout(firstFiles, deletes, accumulates),
        file -> opener.apply(files.get(file)));
  }
}
