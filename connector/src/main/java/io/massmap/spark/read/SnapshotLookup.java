package io.massmap.spark.read;

import io.massmap.format.file.Entries;
import io.massmap.format.file.Lookup;
import io.massmap.format.key.KeyBatch;
import io.massmap.format.msgpack.MessagePackException;
import io.massmap.spark.codec.EntryDecoder;
import io.massmap.spark.codec.KeyEncoder;
import io.massmap.spark.lookup.LookupTable;
import io.massmap.spark.lookup.Routing;
import io.massmap.spark.lookup.RowLookup;
import io.massmap.spark.option.ReadSettings;
import io.massmap.spark.shim.Catalyst;
import io.massmap.spark.storage.OpenFiles;
import io.massmap.spark.storage.ReadCounts;
import io.massmap.spark.storage.ReadMetric;
import io.massmap.spark.table.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Looks keys up in a snapshot and decodes the entries that they find. */
final class SnapshotLookup implements RowLookup {
  private final Snapshot snapshot;
  private final KeyEncoder encoder;
  private final KeyBatch keys;
  private final OpenFiles files;
  private final Lookup lookup;
  private final Entries found = new Entries(BATCH_SIZE);
  private final EntryDecoder decoder;

  /** A snapshot, as the join sees it. */
  record Table(Snapshot snapshot, ReadSettings settings) implements LookupTable {
    @Override
    public List<String> keyColumns() {
      return snapshot.layout().key();
    }

    @Override
    public long sizeInBytes() {
      return snapshot.manifest().bytes();
    }

    @Override
    public long diskCapacity() {
      return snapshot.location().isLocal() ? Long.MAX_VALUE : settings.cacheMaxBytes();
    }

    /** Spark hashes a bigint unlike an int. A key that the cast changes is a miss in any part. */
    @Override
    public Optional<Routing> routing(List<Expression> probeKeys) {
      List<StructField> columns = snapshot.layout().keyFields();
      List<Expression> keys =
          IntStream.range(0, columns.size())
              .mapToObj(i -> Catalyst.wrappingCast(probeKeys.get(i), columns.get(i).dataType()))
              .toList();
      return Optional.of(new Routing(keys, snapshot.manifest().definition().parts()));
    }

    @Override
    public RowLookup open(List<DataType> keyTypes, int[] keyOrdinals, List<String> columns) {
      return new SnapshotLookup(snapshot, settings, new KeyEncoder(keyTypes, keyOrdinals), columns);
    }

    @Override
    public String toString() {
      return snapshot.toString();
    }
  }

  private SnapshotLookup(
      Snapshot snapshot, ReadSettings settings, KeyEncoder encoder, List<String> columns) {
    this.snapshot = snapshot;
    this.encoder = encoder;
    this.keys = KeyBatch.of(snapshot.manifest().definition().keyType());
    this.files = snapshot.openFiles(settings);
    this.lookup = snapshot.manifest().newLookup(files::forLookups);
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
    files.guard(
        () -> {
          lookup.start(keys);
          return true;
        });
  }

  @Override
  public boolean next() {
    long before = lookup.bytesRead();
    boolean more = files.guard(() -> lookup.next(found));
    files.counts().add(ReadMetric.BYTES_READ, lookup.bytesRead() - before);
    if (!more) {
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
  public ReadCounts counts() {
    return files.counts();
  }

  @Override
  public void close() {
    files.close();
  }
}
