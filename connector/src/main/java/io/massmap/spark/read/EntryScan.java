package io.massmap.spark.read;

import io.massmap.format.file.Entries;
import io.massmap.format.file.EntryReader;
import io.massmap.format.file.MassMap;
import io.massmap.format.store.StoredFile;
import io.massmap.spark.codec.BatchDecoder;
import io.massmap.spark.storage.Location;
import io.massmap.spark.storage.OpenFiles;
import io.massmap.spark.storage.ReadMetric;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Reads ranges of buckets of massmap files, and decodes their entries. */
public final class EntryScan implements PieceReader {
  public static final int BATCH_SIZE = 1024;

  private final OpenFiles files;
  private final List<? extends StoredFile<MassMap>> stored;
  private final BatchDecoder decoder;
  private final Location location;
  private final Entries entries = new Entries(BATCH_SIZE);
  private @Nullable EntryReader reader;
  private String name = "";

  public EntryScan(
      OpenFiles files,
      Location location,
      List<? extends StoredFile<MassMap>> stored,
      BatchDecoder decoder) {
    this.files = files;
    this.location = location;
    this.stored = stored;
    this.decoder = decoder;
  }

  @Override
  public void open(Piece piece) {
    StoredFile<MassMap> file = stored.get(piece.file());
    name = location + "/" + file.name();
    reader = files.forScan(file).entries((int) piece.from(), (int) piece.to());
  }

  @Override
  public boolean next() {
    EntryReader open = Objects.requireNonNull(reader);
    long before = open.bytesRead();
    boolean more = open.next(entries);
    files.counts().add(ReadMetric.BYTES_READ, open.bytesRead() - before);
    if (more) {
      decoder.decode(entries, name);
    }
    return more;
  }

  @Override
  public ColumnarBatch batch() {
    return decoder.batch();
  }
}
