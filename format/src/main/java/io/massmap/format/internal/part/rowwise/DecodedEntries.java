package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.entry.EntryDecoder;
import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.schema.RowBatch;

/** A stream of entries, as rows. */
class DecodedEntries implements RowStream {
  private final EntryStream stream;
  private final Entries entries;
  private final EntryDecoder decoder;
  private final String source;

  /** Takes what an error is to call the place where the entries come from. */
  DecodedEntries(EntryStream stream, RowBatch rows, String source) {
    this.stream = stream;
    this.entries = new Entries(rows.capacity());
    this.decoder = new EntryDecoder(rows);
    this.source = source;
  }

  @Override
  public final boolean next() {
    boolean more = stream.next(entries);
    if (more) {
      decoder.decode(entries, source);
    }
    return more;
  }

  @Override
  public final long bytesRead() {
    return stream.bytesRead();
  }
}
