package io.massmap.spark.internal.read;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.part.rowwise.BatchLookup;
import io.massmap.spark.internal.codec.BatchDecoder;
import io.massmap.spark.internal.codec.ProbeKeys;
import io.massmap.spark.internal.storage.OpenFiles;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Looks keys up in massmap files, and decodes the entries that they find. */
public final class EntryLookup extends FileLookup {
  private final BatchLookup lookup;
  private final ProbeKeys keys;
  private final BatchDecoder decoder;
  private final String name;
  private final Entries found = new Entries(BATCH_SIZE);

  /** Takes what errors are to call the table. */
  public EntryLookup(
      OpenFiles files, BatchLookup lookup, ProbeKeys keys, BatchDecoder decoder, String name) {
    super(files);
    this.lookup = lookup;
    this.keys = keys;
    this.decoder = decoder;
    this.name = name;
  }

  @Override
  public void clear() {
    keys.clear();
  }

  @Override
  public boolean addKey(InternalRow row) {
    return keys.add(row);
  }

  @Override
  public int addKeys(ColumnarBatch rows, int[] rowIds, int count, int[] places) {
    return keys.addColumn(rows, rowIds, count, places)
        .orElseGet(() -> super.addKeys(rows, rowIds, count, places));
  }

  @Override
  protected void locate() {
    lookup.start(keys.batch());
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
}
