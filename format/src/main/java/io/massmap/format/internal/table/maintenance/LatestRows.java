package io.massmap.format.internal.table.maintenance;

import io.massmap.format.internal.entry.EntryEncoder;
import io.massmap.format.internal.lookup.KeyMatches;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.table.JobResources;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.Runs;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;

/** The rows of a part's newest file, without those that are less than a live row with their key. */
public final class LatestRows implements RowStream {
  private static final int BATCH_SIZE = 1024;

  private final Comparator<byte[]> order;
  private final RowBatch rows;
  private final RowBatch rivals;
  private final EntryEncoder rowEncoder;
  private final EntryEncoder rivalEncoder;
  private final RowStream scan;
  private final KeyMatches older;

  private final MessagePackWriter value = new MessagePackWriter();
  private final boolean[] loses = new boolean[BATCH_SIZE];
  private boolean hasDropped;

  private LatestRows(Runs runs, Comparator<byte[]> order, PartOpener files) {
    Schema schema = runs.table().columns();
    int last = runs.files().size() - 1;
    PartFile newest = runs.files().get(last);
    this.order = order;
    this.rows = new RowBatch(schema, schema.columns(), BATCH_SIZE);
    this.rivals = new RowBatch(schema, schema.columns(), BATCH_SIZE);
    this.rowEncoder = new EntryEncoder(rows);
    this.rivalEncoder = new EntryEncoder(rivals);
    this.scan = files.forScan(newest).scan(0, newest.positions(), rows);
    this.older = new KeyMatches(runs.slice(0, last), files, rows, rivals, newest.name());
  }

  /**
   * Returns a file of these rows. That is the newest file itself if none of its rows loses, and
   * nothing if all do.
   *
   * @param order compares the values of two entries
   */
  public static Optional<PartFile> write(
      Runs runs, Comparator<byte[]> order, JobResources resources) throws IOException {
    PartFile newest = runs.files().get(runs.files().size() - 1);
    LatestRows winners = new LatestRows(runs, order, resources.files());
    try (PartBuilder builder =
        runs.table().newBuilder(newest.part(), Duplicates.keep(), resources.newSpace())) {
      builder.addAll(winners, winners.rows);
      return winners.hasDropped
          ? newest.target(false).write(resources.folder(), builder)
          : Optional.of(newest);
    }
  }

  @Override
  public boolean next() {
    while (scan.next()) {
      Arrays.fill(loses, false);
      for (older.start(); older.next(); ) {
        for (int rival = 0; rival < rivals.size(); rival++) {
          int row = rivals.keyNumbers[rival];
          loses[row] |= order.compare(valueOf(rowEncoder, row), valueOf(rivalEncoder, rival)) < 0;
          hasDropped |= loses[row];
        }
      }
      rows.drop(loses);
      if (rows.size() > 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public long bytesRead() {
    return scan.bytesRead() + older.bytesRead();
  }

  private byte[] valueOf(EntryEncoder encoder, int row) {
    value.clear();
    encoder.writeValue(row, value);
    return value.toByteArray();
  }
}
