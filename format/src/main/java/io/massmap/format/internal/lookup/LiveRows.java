package io.massmap.format.internal.lookup;

import io.massmap.format.internal.part.FileSchemas;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.part.StoredKeys;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.Runs;
import io.massmap.format.internal.table.TableDefinition;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;

/** A scan of a part's oldest file, without the rows that newer files shadow. */
public final class LiveRows implements RowStream {
  private final RowBatch rows;
  private final RowBatch withKey;
  private final RowStream scan;
  private final Shadows shadows;

  /** Drops the shadowed rows of a batch that has the key columns. */
  private record Shadows(Runnable drop, LongSupplier bytesRead) {}

  private LiveRows(RowStream scan, RowBatch rows, RowBatch withKey, Shadows shadows) {
    this.rows = rows;
    this.withKey = withKey;
    this.scan = scan;
    this.shadows = shadows;
  }

  /** Reads the live rows at the oldest file's positions {@code [from, to)} into a batch. */
  public static RowStream ofOldest(Runs runs, int from, int to, PartOpener opener, RowBatch rows) {
    TableDefinition table = runs.table();
    PartFile oldest = runs.files().get(0);
    List<PartFile> newer =
        runs.files().stream()
            .skip(1)
            .filter(file -> file.deletes() || !table.accumulates())
            .toList();
    FileSchemas written = table.schemasOf(List.of(oldest));
    if (newer.isEmpty()) {
      return opener.forScan(oldest).scan(from, to, written, rows);
    }
    RowBatch withKey = rows.withKey();
    return new LiveRows(
        opener.forScan(oldest).scan(from, to, written, withKey),
        rows,
        withKey,
        table.hasRange()
            ? byRange(runs, opener, withKey)
            : byKey(new Runs(table, newer), oldest.name(), opener, withKey));
  }

  @Override
  public boolean next() {
    while (scan.next()) {
      shadows.drop.run();
      rows.setSize(withKey.size());
      if (rows.size() > 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public long bytesRead() {
    return scan.bytesRead() + shadows.bytesRead.getAsLong();
  }

  private static Shadows byKey(Runs runs, String name, PartOpener opener, RowBatch rows) {
    NewerRuns newer =
        new NewerRuns(
            runs.table(),
            rows.schema(),
            new NewerRuns.Index(List.of(runs.files())),
            opener::forLookups,
            name);
    StoredKeys keys = new StoredKeys(runs.table().newHasher(1), rows);
    boolean[] isShadowed = new boolean[rows.capacity()];
    Runnable drop =
        () -> {
          Probes hits = newer.search(keys.probes());
          if (hits.size > 0) {
            Arrays.fill(isShadowed, false);
            for (int hit = 0; hit < hits.size; hit++) {
              isShadowed[hits.keyNumbers[hit]] = true;
            }
            rows.drop(isShadowed);
          }
        };
    return new Shadows(drop, newer::bytesRead);
  }

  private static Shadows byRange(Runs runs, PartOpener opener, RowBatch rows) {
    RangeParts parts = RangeParts.of(runs);
    BatchFiles files = new BatchFiles(parts.files, opener::forLookups);
    RangeShadows newer = new RangeShadows(parts, files, rows);
    Runnable drop =
        () -> {
          files.startBatch();
          newer.drop(row -> files.count() - 1);
        };
    return new Shadows(drop, newer::bytesRead);
  }
}
