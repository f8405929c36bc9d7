package io.massmap.format.internal.table.maintenance;

import io.massmap.format.internal.lookup.LiveRows;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.table.JobResources;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.Runs;
import io.massmap.format.internal.table.TableDefinition;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Rewrites some of one part's files as fewer. */
final class RunMerge {
  private static final int BATCH_SIZE = 1024;

  private RunMerge() {}

  /**
   * Writes at most two files that stand for the given ones: all the tombstones, and then the live
   * rows.
   *
   * @param hasOlder whether the part has older files, without which tombstones are of no use
   */
  static List<PartFile> merge(Runs runs, boolean hasOlder, JobResources resources)
      throws IOException {
    List<PartFile> merged = new ArrayList<>();
    List<PartFile> tombstones = runs.files().stream().filter(PartFile::deletes).toList();
    if (hasOlder && !tombstones.isEmpty()) {
      rewrite(new Runs(runs.table(), tombstones), true, resources).ifPresent(merged::add);
    }
    rewrite(runs, false, resources).ifPresent(merged::add);
    return merged;
  }

  /** Writes what is not shadowed of the files of one kind. */
  private static Optional<PartFile> rewrite(Runs runs, boolean deletes, JobResources resources)
      throws IOException {
    TableDefinition table = runs.table();
    List<PartFile> files = runs.files();
    int part = files.get(0).part();
    Schema schema = deletes ? table.columns().keyOnly() : table.columns();
    RowBatch rows = new RowBatch(schema, schema.columns(), BATCH_SIZE);
    try (PartBuilder builder =
        deletes
            ? table.newTombstoneBuilder(part, resources.newSpace())
            : table.newBuilder(part, Duplicates.keep(), resources.newSpace())) {
      for (int run = 0; run < files.size(); run++) {
        if (files.get(run).deletes() == deletes) {
          Runs fromHere = runs.slice(run, files.size());
          builder.addAll(
              LiveRows.ofOldest(fromHere, 0, files.get(run).positions(), resources.files(), rows),
              rows);
        }
      }
      return files.get(0).target(deletes).write(resources.folder(), builder);
    }
  }
}
