package io.massmap.spark.internal.read;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.part.rowwise.BatchLookup;
import io.massmap.spark.internal.codec.BatchDecoder;
import io.massmap.spark.internal.codec.ProbeKeys;
import io.massmap.spark.internal.storage.OpenFiles;
import java.util.function.Supplier;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Looks keys up in massmap files, and decodes the entries that they find. */
public final class EntryLookup extends KeyedLookup {
  private final Supplier<BatchLookup> newLookup;
  private BatchLookup lookup;

  private final BatchDecoder decoder;
  private final String name;
  private final Entries found = new Entries(BATCH_SIZE);

  /** {@code name} is the table's name in errors. */
  public EntryLookup(
      OpenFiles files,
      Supplier<BatchLookup> newLookup,
      ProbeKeys keys,
      BatchDecoder decoder,
      String name) {
    super(files, keys);
    this.newLookup = newLookup;
    this.lookup = newLookup.get();

    this.decoder = decoder;
    this.name = name;
  }

  @Override
  protected void start(KeyBatch batch) {
    lookup.start(batch);
  }

  @Override
  protected boolean readRows() {
    return EntryScan.decodeNext(lookup, found, decoder, files, name);
  }

  @Override
  public ColumnarBatch rows() {
    return decoder.batch();
  }

  @Override
  public int keyNumber(int row) {
    return found.keyNumber(row);
  }

  @Override
  public void skipRestOf(int keyNumber) {
    lookup.skipRestOf(keyNumber);
  }

  @Override
  protected void forgetFiles() {
    lookup = newLookup.get();
  }
}
