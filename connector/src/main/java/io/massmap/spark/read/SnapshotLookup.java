package io.massmap.spark.read;

import io.massmap.format.file.Entries;
import io.massmap.format.file.Lookup;
import io.massmap.format.key.KeyBatch;
import io.massmap.format.msgpack.MessagePackException;
import io.massmap.spark.codec.EntryDecoder;
import io.massmap.spark.codec.KeyEncoder;
import io.massmap.spark.lookup.LookupTable;
import io.massmap.spark.lookup.RowLookup;
import io.massmap.spark.table.OpenParts;
import io.massmap.spark.table.Snapshot;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Looks keys up in a snapshot and decodes the entries that they find. */
final class SnapshotLookup implements RowLookup {
  private final Snapshot snapshot;
  private final KeyEncoder encoder;
  private final KeyBatch keys;
  private final OpenParts parts;
  private final Lookup lookup;
  private final Entries found = new Entries(BATCH_SIZE);
  private final EntryDecoder decoder;

  /** A snapshot, as the join sees it. */
  record Table(Snapshot snapshot) implements LookupTable {
    @Override
    public List<String> keyColumns() {
      return snapshot.layout().key();
    }

    @Override
    public long sizeInBytes() {
      return snapshot.manifest().bytes();
    }

    @Override
    public RowLookup open(List<DataType> keyTypes, int[] keyOrdinals, List<String> columns) {
      return new SnapshotLookup(snapshot, new KeyEncoder(keyTypes, keyOrdinals), columns);
    }

    @Override
    public String toString() {
      return snapshot.toString();
    }
  }

  private SnapshotLookup(Snapshot snapshot, KeyEncoder encoder, List<String> columns) {
    this.snapshot = snapshot;
    this.encoder = encoder;
    this.keys = KeyBatch.of(snapshot.manifest().definition().keyType());
    this.parts = new OpenParts(snapshot.location());
    this.lookup = snapshot.manifest().newLookup(parts::open);
    this.decoder = new EntryDecoder(snapshot.layout(), columns, BATCH_SIZE);
  }

  @Override
  public void clear() {
    keys.clear();
  }

  @Override
  public boolean addKey(InternalRow row) {
    return encoder.add(row, keys);
  }

  @Override
  public void start() {
    lookup.start(keys);
  }

  @Override
  public boolean next() {
    if (!lookup.next(found)) {
      return false;
    }
    try {
      decoder.decode(found);
    } catch (MessagePackException e) {
      throw SplitReader.misfit(snapshot.toString(), e);
    }
    return true;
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
  public long bytesRead() {
    return lookup.bytesRead();
  }

  @Override
  public void close() {
    parts.close();
  }
}
