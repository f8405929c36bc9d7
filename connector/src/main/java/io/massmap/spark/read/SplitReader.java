package io.massmap.spark.read;

import io.massmap.format.DamagedFileException;
import io.massmap.format.file.Entries;
import io.massmap.format.file.EntryReader;
import io.massmap.format.msgpack.MessagePackException;
import io.massmap.spark.codec.EntryDecoder;
import io.massmap.spark.option.ReadSettings;
import io.massmap.spark.storage.Location;
import io.massmap.spark.storage.OpenFiles;
import io.massmap.spark.storage.ReadMetric;
import io.massmap.spark.table.Snapshot;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Reads every row of a split. */
final class SplitReader implements PartitionReader<ColumnarBatch> {
  private static final int BATCH_SIZE = 1024;

  private final Location location;
  private final Iterator<Split.Piece> pieces;
  private final OpenFiles files;
  private final Entries entries = new Entries(BATCH_SIZE);
  private final EntryDecoder decoder;
  private @Nullable EntryReader reader;
  private String fileName = "";

  SplitReader(Snapshot snapshot, ReadSettings settings, List<String> columns, Split split) {
    this.location = snapshot.location();
    this.pieces = split.pieces().iterator();
    this.files = snapshot.openFiles(settings);
    this.decoder = new EntryDecoder(snapshot.layout(), columns, BATCH_SIZE);
  }

  static DamagedFileException misfit(String source, MessagePackException cause) {
    return new DamagedFileException(
        source, "a row does not fit the table's schema (" + cause.getMessage() + ")", cause);
  }

  @Override
  public boolean next() {
    if (!files.guard(this::readEntries)) {
      return false;
    }
    try {
      decoder.decode(entries);
    } catch (MessagePackException e) {
      throw misfit(location + "/" + fileName, e);
    }
    return true;
  }

  @Override
  public ColumnarBatch get() {
    return decoder.batch();
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    return ScanMetric.report(files.counts());
  }

  @Override
  public void close() {
    files.close();
  }

  private boolean readEntries() {
    while (true) {
      if (reader != null) {
        long before = reader.bytesRead();
        boolean more = reader.next(entries);
        files.counts().add(ReadMetric.BYTES_READ, reader.bytesRead() - before);
        if (more) {
          return true;
        }
      }
      files.close();
      if (!pieces.hasNext()) {
        return false;
      }
      Split.Piece piece = pieces.next();
      fileName = piece.file().name();
      reader = files.forScan(piece.file()).entries(piece.from(), piece.to());
    }
  }
}
