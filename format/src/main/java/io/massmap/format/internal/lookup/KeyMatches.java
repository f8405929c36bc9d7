package io.massmap.format.internal.lookup;

import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.part.StoredKeys;
import io.massmap.format.internal.part.range.StoredStarts;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.Runs;

/** The live rows of a part that have the keys of a batch of stored rows. For one thread. */
public final class KeyMatches implements RowStream {
  private final RowStream lookup;
  private final Runnable start;

  /**
   * {@code keys} has the key columns. The {@code keyNumbers} of {@code matches} are to be rows of
   * {@code keys}.
   *
   * @param name what an error is to call the files
   */
  public KeyMatches(Runs runs, PartOpener files, RowBatch keys, RowBatch matches, String name) {
    if (runs.table().hasRange()) {
      StoredStarts starts = new StoredStarts(runs.table().keyType(), keys);
      RangeLookup ranges = RangeLookup.of(runs, files::forLookups, matches);
      this.lookup = ranges;
      this.start = () -> ranges.start(starts.probes());
    } else {
      StoredKeys stored = new StoredKeys(runs.table().newHasher(1), keys);
      TableLookup table = TableLookup.of(runs, files::forLookups, matches, name);
      this.lookup = table;
      this.start = () -> table.start(stored.probes().keys);
    }
  }

  /** Begins the lookup of the keys that the first batch has now. */
  public void start() {
    start.run();
  }

  @Override
  public boolean next() {
    return lookup.next();
  }

  @Override
  public long bytesRead() {
    return lookup.bytesRead();
  }
}
