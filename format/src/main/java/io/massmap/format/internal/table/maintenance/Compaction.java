package io.massmap.format.internal.table.maintenance;

import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.History;
import io.massmap.format.internal.table.JobResources;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.Runs;
import io.massmap.format.internal.table.Workers;
import io.massmap.format.internal.table.commit.Transaction;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Merges the runs of each part by itself, so no row moves between parts. For one transaction. */
public final class Compaction {
  public static final int DEFAULT_MAX_RUNS = 8;

  /**
   * An older run joins a merge if it is at most this many times the newer ones together, so a row
   * is rewritten only when its run grows by a half.
   */
  private static final int SIZE_RATIO = 2;

  private final Transaction transaction;
  private final Workers workers;

  /** What each merge gave, which still holds when a commit is tried again. */
  private final Map<Merge, List<PartFile>> merged = new HashMap<>();

  private record Merge(Runs runs, boolean hasOlder) implements Workers.Job {
    @Override
    public List<PartFile> run(JobResources resources) throws IOException {
      return RunMerge.merge(runs, hasOlder, resources);
    }
  }

  public Compaction(Transaction transaction, Workers workers) {
    this.transaction = transaction;
    this.workers = workers;
  }

  /**
   * Leaves each part one file, with the present columns, and returns the newest version. Runs that
   * are appended meanwhile stay above the merged file, and a part that is replaced meanwhile is
   * left alone, as is a table whose columns change.
   */
  public static long compact(ManifestLog log, Workers workers) throws IOException {
    HashManifest base = History.of(log, HashManifest.class).newest();
    Transaction transaction = new Transaction(log);
    Compaction compaction = new Compaction(transaction, workers);
    compaction.merge(
        base.runs().stream()
            .filter(runs -> runs.files().size() > 1 || runs.files().get(0).earlierSchema() != null)
            .map(runs -> new Merge(runs, false))
            .toList());
    return transaction
        .commit(
            HashManifest.class,
            Operation.COMPACT,
            (newest, next) ->
                Optional.ofNullable(newest)
                    .map(table -> compaction.withMerged(table, base))
                    .filter(table -> !table.equals(newest))
                    .map(table -> table.withCommit(next)))
        .orElse(base)
        .version();
  }

  /** Returns the same rows in at most {@code maxRuns} files a part, having merged the newest. */
  public HashManifest bound(HashManifest table, int maxRuns) throws IOException {
    merge(table.runs().stream().flatMap(runs -> choose(runs, maxRuns).stream()).toList());
    List<PartFile> files = new ArrayList<>();
    for (Runs runs : table.runs()) {
      Optional<Merge> merge = choose(runs, maxRuns);
      files.addAll(
          runs.files()
              .subList(0, runs.files().size() - merge.map(m -> m.runs.files().size()).orElse(0)));
      merge.map(merged::get).ifPresent(files::addAll);
    }
    return table.withFiles(files);
  }

  private void merge(List<Merge> wanted) throws IOException {
    List<Merge> needed = wanted.stream().filter(merge -> !merged.containsKey(merge)).toList();
    List<List<PartFile>> results = transaction.stage(workers, List.copyOf(needed));
    for (int i = 0; i < needed.size(); i++) {
      merged.put(needed.get(i), results.get(i));
    }
  }

  /** A merge above older files may give two, since its tombstones must stay. */
  private static Optional<Merge> choose(Runs runs, int maxRuns) {
    List<PartFile> files = runs.files();
    if (files.size() <= maxRuns) {
      return Optional.empty();
    }
    int from = Math.max(0, maxRuns - 2);
    long bytes = files.stream().skip(from).mapToLong(PartFile::length).sum();
    while (from > 0 && files.get(from - 1).length() <= SIZE_RATIO * bytes) {
      bytes += files.get(--from).length();
    }
    return Optional.of(new Merge(runs.slice(from, files.size()), from > 0));
  }

  /** Puts each merged file in the place of its inputs, where those are still a part's oldest. */
  private HashManifest withMerged(HashManifest table, HashManifest base) {
    if (!table.definition().columns().storesLike(base.definition().columns())) {
      return table;
    }
    Map<PartFile, Merge> byOldest =
        merged.keySet().stream()
            .collect(Collectors.toMap(merge -> merge.runs.files().get(0), merge -> merge));
    List<PartFile> files = new ArrayList<>();
    for (Runs runs : table.runs()) {
      Merge merge = byOldest.get(runs.files().get(0));
      int replaced = 0;
      if (merge != null && Collections.indexOfSubList(runs.files(), merge.runs.files()) == 0) {
        files.addAll(Objects.requireNonNull(merged.get(merge)));
        replaced = merge.runs.files().size();
      }
      files.addAll(runs.files().subList(replaced, runs.files().size()));
    }
    return table.withFiles(List.of()).plus(files);
  }
}
