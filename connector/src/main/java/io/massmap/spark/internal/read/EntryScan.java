package io.massmap.spark.internal.read;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.spark.internal.codec.BatchDecoder;
import io.massmap.spark.internal.storage.OpenFiles;
import io.massmap.spark.internal.storage.ReadMetric;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Reads ranges of buckets of massmap files, and decodes their entries. */
public final class EntryScan implements PieceReader {
  public static final int BATCH_SIZE = 1024;

  private final OpenFiles files;
  private final List<? extends StoredFile<MassMap>> stored;
  private final Function<Piece, EntryStream> opener;
  private final BatchDecoder decoder;
  private final Entries entries = new Entries(BATCH_SIZE);
  private @Nullable EntryStream stream;
  private String name = "";

  /** {@code stored} has the files that the pieces refer to, and {@code opener} reads a piece. */
  public EntryScan(
      OpenFiles files,
      List<? extends StoredFile<MassMap>> stored,
      Function<Piece, EntryStream> opener,
      BatchDecoder decoder) {
    this.files = files;
    this.stored = stored;
    this.opener = opener;
    this.decoder = decoder;
  }

  /** Decodes a stream's next batch and counts its bytes, or returns false at its end. */
  static boolean decodeNext(
      EntryStream stream, Entries entries, BatchDecoder decoder, OpenFiles files, String name) {
    long before = stream.bytesRead();
    boolean more = stream.next(entries);
    files.counts().add(ReadMetric.BYTES_READ, stream.bytesRead() - before);
    if (more) {
      decoder.decode(entries, name);
    }
    return more;
  }

  @Override
  public void open(Piece piece) {
    name = files.folder().locationOf(stored.get(piece.file()).name());
    stream = opener.apply(piece);
  }

  @Override
  public boolean next() {
    return decodeNext(Objects.requireNonNull(stream), entries, decoder, files, name);
  }

  @Override
  public ColumnarBatch batch() {
    return decoder.batch();
  }
}
