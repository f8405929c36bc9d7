package io.massmap.spark.internal.source.vector;

import io.massmap.spark.internal.read.Piece;
import io.massmap.spark.internal.read.PieceReader;
import io.massmap.spark.internal.storage.OpenFiles;
import io.massmap.spark.internal.storage.ReadMetric;
import java.util.List;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Reads ranges of rows. */
final class VectorScan implements PieceReader {
  private static final int BATCH_SIZE = 1 << 15;

  private final VectorTable table;
  private final OpenFiles files;
  private final VectorBatch rows;
  private int file;
  private long next;
  private long end;

  VectorScan(VectorTable table, OpenFiles files, List<String> columns) {
    this.table = table;
    this.files = files;
    this.rows = new VectorBatch(table.shape(), columns, BATCH_SIZE);
  }

  @Override
  public void open(Piece piece) {
    file = piece.file();
    next = piece.from();
    end = piece.to();
  }

  @Override
  public boolean next() {
    int count = (int) Math.min(rows.indexes.length, end - next);
    if (count > 0 && rows.data.length > 0) {
      files.forScan(table.files().get(file)).read(next, count, rows.data);
      files.counts().add(ReadMetric.BYTES_READ, (long) count * table.shape().rowSize());
    }
    long first = table.firstRows().get(file) + next;
    for (int row = 0; row < count; row++) {
      rows.indexes[row] = first + row;
    }
    rows.fill(count);
    next += count;
    return count > 0;
  }

  @Override
  public ColumnarBatch batch() {
    return rows.batch;
  }
}
