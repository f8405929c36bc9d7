package io.massmap.format.internal.table;

import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.part.rowwise.MassMapBuilder;
import io.massmap.format.internal.part.rowwise.SiftedEntries;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Consecutive files of one part, from the oldest to the newest. A tombstone shadows the older rows
 * with its key, and so does a row, unless the table keeps duplicates.
 */
public record Runs(TableDefinition table, List<PartFile> files) implements Serializable {
  public Runs {
    files = List.copyOf(files);
  }

  /** Reads those entries in the oldest file's buckets {@code [from, to)} that are not shadowed. */
  public EntryStream scanOldest(int from, int to, PartOpener opener) {
    PartFile oldest = files.get(0);
    EntryStream all = opener.forScan(oldest).entries(from, to);
    List<PartFile> shadows =
        files.stream().skip(1).filter(newer -> newer.deletes() || !table.accumulates()).toList();
    return shadows.isEmpty()
        ? all
        : new SiftedEntries(
            all,
            Lookups.ofKeys(table, shadows, opener::forLookups),
            (scanned, entry, rivals, rival) -> true);
  }

  /**
   * Writes at most two files that stand for these: all the tombstones, and then the live rows.
   *
   * @param hasOlder whether the part has older files, without which tombstones are of no use
   */
  public List<PartFile> merge(boolean hasOlder, Workplace place) throws IOException {
    List<PartFile> merged = new ArrayList<>();
    if (hasOlder) {
      new Runs(table, files.stream().filter(PartFile::deletes).toList())
          .rewrite(true, place)
          .ifPresent(merged::add);
    }
    rewrite(false, place).ifPresent(merged::add);
    return merged;
  }

  /**
   * Returns the newest file without the rows that are less than the older files' live ones. That is
   * the file itself if it has no such row, and nothing if it has no other.
   */
  public Optional<PartFile> newestWithoutLosers(Comparator<byte[]> order, Workplace place)
      throws IOException {
    PartFile newest = files.get(files.size() - 1);
    SiftedEntries winners =
        new SiftedEntries(
            place.files().forScan(newest).entries(),
            Lookups.ofRows(
                table, 1, List.of(files.subList(0, files.size() - 1)), place.files()::forLookups),
            (scanned, entry, rivals, rival) ->
                order.compare(scanned.copyValue(entry), rivals.copyValue(rival)) < 0);
    try (MassMapBuilder builder = place.newBuilder(table.buildOptions(newest.part()))) {
      builder.addAll(winners);
      return winners.dropped() == 0
          ? Optional.of(newest)
          : newest.target(false).write(place.folder(), builder);
    }
  }

  /** Writes what is not shadowed of the files of one kind. */
  private Optional<PartFile> rewrite(boolean deletes, Workplace place) throws IOException {
    if (files.isEmpty()) {
      return Optional.empty();
    }
    int part = files.get(0).part();
    try (MassMapBuilder builder =
        place.newBuilder(deletes ? table.tombstoneOptions(part) : table.buildOptions(part))) {
      for (int run = 0; run < files.size(); run++) {
        if (files.get(run).deletes() == deletes) {
          builder.addAll(
              new Runs(table, files.subList(run, files.size()))
                  .scanOldest(0, files.get(run).buckets(), place.files()));
        }
      }
      return files.get(0).target(deletes).write(place.folder(), builder);
    }
  }
}
