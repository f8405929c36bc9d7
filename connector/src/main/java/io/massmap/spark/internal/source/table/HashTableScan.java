package io.massmap.spark.internal.source.table;

import io.massmap.format.internal.lookup.LiveRows;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.spark.internal.codec.TableBatch;
import io.massmap.spark.internal.read.Piece;
import io.massmap.spark.internal.read.PieceReader;
import io.massmap.spark.internal.storage.OpenFiles;
import io.massmap.spark.internal.storage.ReadMetric;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Reads the live rows in pieces of one version of a table. */
final class HashTableScan implements PieceReader {
  private static final int BATCH_SIZE = 1024;

  private final HashManifest manifest;
  private final OpenFiles files;
  private final TableBatch batch;
  private @Nullable RowStream stream;
  private String name = "";

  HashTableScan(HashTable table, OpenFiles files, List<String> columns) {
    this.manifest = table.manifest();
    this.files = files;
    this.batch = table.newBatch(columns, BATCH_SIZE);
  }

  /** Reads a stream's next batch and counts its bytes, or returns false at its end. */
  static boolean readNext(RowStream stream, TableBatch batch, OpenFiles files, String name) {
    long before = stream.bytesRead();
    boolean more = stream.next();
    files.counts().add(ReadMetric.BYTES_READ, stream.bytesRead() - before);
    if (more) {
      batch.refresh(name);
    }
    return more;
  }

  @Override
  public void open(Piece piece) {
    name = files.folder().locationOf(manifest.files().get(piece.file()).name());
    stream =
        LiveRows.ofOldest(
            manifest.runsFrom(piece.file()),
            (int) piece.from(),
            (int) piece.to(),
            files,
            batch.rows());
  }

  @Override
  public boolean next() {
    return readNext(Objects.requireNonNull(stream), batch, files, name);
  }

  @Override
  public ColumnarBatch batch() {
    return batch.batch();
  }
}
