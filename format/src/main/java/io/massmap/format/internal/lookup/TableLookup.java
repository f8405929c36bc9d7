package io.massmap.format.internal.lookup;

import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.PartitionedKeys;
import io.massmap.format.internal.part.GroupFiles;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.PartLookup;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.Runs;
import io.massmap.format.internal.table.TableDefinition;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the live rows of a table for a batch of keys. For one thread.
 *
 * <p>It first settles which files have each key's live rows, and the layout's lookup then reads
 * only those. Call {@link #start}, then {@link #next} until it returns false. Rows come in the
 * order of their keys.
 */
public final class TableLookup implements RowStream {
  private final KeyHasher hasher;
  private final RowBatch rows;
  private final boolean accumulates;

  private final List<@Nullable PartFile> files;
  private final int firstRun;
  private final @Nullable NewerRuns runs;
  private final PartLookup lookup;
  private final Probes keys = new Probes();

  /** Used in place of {@link #keys} if a key may have live rows in several files. */
  private final Probes spread = new Probes();

  private Probes probes = keys;
  private int lastProbe = -1;

  private TableLookup(
      PartIndex index, Function<PartFile, Part> opener, RowBatch rows, String name) {
    TableDefinition table = index.table;
    this.hasher = table.newHasher(index.routedParts);
    this.rows = rows;
    this.accumulates = table.accumulates();
    this.files = index.files;
    this.firstRun = index.firstRun;
    this.runs =
        index.runs.files.isEmpty()
            ? null
            : new NewerRuns(table, rows.schema(), index.runs, opener, name);
    this.lookup =
        table
            .layout()
            .newLookup(
                files.size(),
                file -> Optional.ofNullable(files.get(file)).map(opener).orElse(null),
                index.schemas,
                rows,
                name);
  }

  /**
   * Returns a lookup that fills a batch. With several partitions it takes {@link PartitionedKeys},
   * numbered as in {@link PartIndex#partitions}.
   *
   * @param opener is asked for files as {@link GroupFiles} describes; the caller closes what it
   *     opens
   * @param name what an error is to call the table
   */
  public static TableLookup of(
      PartIndex index, Function<PartFile, Part> opener, RowBatch rows, String name) {
    return new TableLookup(index, opener, rows, name);
  }

  /** The same, for a table that is looked up only once. */
  public static TableLookup of(
      HashManifest manifest, Function<PartFile, Part> opener, RowBatch rows, String name) {
    return of(PartIndex.of(manifest), opener, rows, name);
  }

  /** The same, for the files of one part. */
  public static TableLookup of(
      Runs runs, Function<PartFile, Part> opener, RowBatch rows, String name) {
    return of(PartIndex.of(runs), opener, rows, name);
  }

  /** Begins a batch, which must not change until its last row has been taken. */
  public void start(KeyBatch batch) {
    keys.route(batch, hasher);
    probes = keys;
    lastProbe = -1;
    if (runs != null) {
      Probes hits = runs.search(keys);
      if (!accumulates) {
        redirect(hits);
      } else if (hits.size > 0) {
        probes = spread(hits);
      }
    }
    lookup.start(probes);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Which of two batches it is.
  public boolean next() {
    if (!lookup.next()) {
      return false;
    }
    lastProbe = rows.keyNumbers[rows.size() - 1];
    for (int row = 0; probes != keys && row < rows.size(); row++) {
      rows.keyNumbers[row] = probes.keyNumbers[rows.keyNumbers[row]];
    }
    return true;
  }

  /** Spares the work of finding more rows for a key. Some may still come. */
  public void skipRestOf(int keyNumber) {
    if (lastProbe >= 0 && probes.keyNumbers[lastProbe] == keyNumber) {
      lookup.skipRestOf(lastProbe);
    }
  }

  @Override
  public long bytesRead() {
    return lookup.bytesRead() + (runs == null ? 0 : runs.bytesRead());
  }

  /** Sends each key to the newest run that has it, or nowhere if that has deleted it. */
  private void redirect(Probes hits) {
    for (int hit = hits.size - 1; hit >= 0; hit--) {
      int file = firstRun + hits.files[hit];
      keys.files[hits.keyNumbers[hit]] = deletes(file) ? files.size() - 1 : file;
    }
  }

  /** Sends each key to every file that may have it, back to the newest that has deleted it. */
  private Probes spread(Probes hits) {
    spread.clear(keys.keys);
    int hit = 0;
    for (int key = 0; key < keys.size; key++) {
      boolean isDeleted = false;
      for (; hit < hits.size && hits.keyNumbers[hit] == key; hit++) {
        isDeleted |= deletes(firstRun + hits.files[hit]);
        if (!isDeleted) {
          spread.add(key, keys.hashes[key], firstRun + hits.files[hit]);
        }
      }
      if (!isDeleted) {
        spread.add(key, keys.hashes[key], keys.files[key]);
      }
    }
    return spread;
  }

  private boolean deletes(int file) {
    return Objects.requireNonNull(files.get(file)).deletes();
  }
}
