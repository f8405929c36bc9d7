package io.massmap.spark.read;

import io.massmap.format.DamagedFileException;
import io.massmap.format.file.Entries;
import io.massmap.format.file.EntryReader;
import io.massmap.format.msgpack.MessagePackException;
import io.massmap.spark.codec.EntryDecoder;
import io.massmap.spark.table.Location;
import io.massmap.spark.table.OpenParts;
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
  private final OpenParts parts;
  private final Entries entries = new Entries(BATCH_SIZE);
  private final EntryDecoder decoder;
  private @Nullable EntryReader reader;
  private String fileName = "";
  private long bytesOfEarlierPieces;

  SplitReader(Snapshot snapshot, List<String> columns, Split split) {
    this.location = snapshot.location();
    this.pieces = split.pieces().iterator();
    this.parts = new OpenParts(location);
    this.decoder = new EntryDecoder(snapshot.layout(), columns, BATCH_SIZE);
  }

  static DamagedFileException misfit(String source, MessagePackException cause) {
    return new DamagedFileException(
        source, "a row does not fit the table's schema (" + cause.getMessage() + ")", cause);
  }

  @Override
  public boolean next() {
    while (reader == null || !reader.next(entries)) {
      if (!pieces.hasNext()) {
        return false;
      }
      bytesOfEarlierPieces = bytesRead();
      parts.close();
      Split.Piece piece = pieces.next();
      fileName = piece.file().name();
      reader = parts.open(piece.file()).entries(piece.from(), piece.to());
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
    return BytesReadMetric.report(bytesRead());
  }

  @Override
  public void close() {
    parts.close();
  }

  private long bytesRead() {
    return bytesOfEarlierPieces + (reader == null ? 0 : reader.bytesRead());
  }
}
