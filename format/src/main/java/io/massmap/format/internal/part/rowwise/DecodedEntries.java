package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.entry.EntryDecoder;
import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.entry.MixedDecoder;
import io.massmap.format.internal.part.FileSchemas;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.schema.RowBatch;
import java.util.function.IntUnaryOperator;

/** A stream of entries, as rows. */
class DecodedEntries implements RowStream {
  private final EntryStream stream;
  private final Entries entries;
  private final Runnable decode;

  /** {@code source} names the origin of the entries in errors. */
  DecodedEntries(EntryStream stream, RowBatch rows, FileSchemas written, String source) {
    this.stream = stream;
    this.entries = new Entries(rows.capacity());
    if (written.schemas().isEmpty()) {
      EntryDecoder decoder = new EntryDecoder(rows);
      this.decode = () -> decoder.decode(entries, source);
    } else {
      MixedDecoder decoder = new MixedDecoder(written.schemas(), rows, source);
      IntUnaryOperator schemaOfKey = key -> written.schemaOfFile().applyAsInt(fileOf(key));
      this.decode = () -> decoder.decode(entries, schemaOfKey, source);
    }
  }

  @Override
  public final boolean next() {
    boolean more = stream.next(entries);
    if (more) {
      decode.run();
    }
    return more;
  }

  @Override
  public final long bytesRead() {
    return stream.bytesRead();
  }

  /** The number of the file that an entry came from, by the number of its key. */
  int fileOf(int keyNumber) {
    return 0;
  }
}
