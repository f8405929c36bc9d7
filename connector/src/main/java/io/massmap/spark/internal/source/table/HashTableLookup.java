package io.massmap.spark.internal.source.table;

import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.lookup.PartIndex;
import io.massmap.format.internal.lookup.TableLookup;
import io.massmap.spark.internal.codec.ProbeKeys;
import io.massmap.spark.internal.codec.TableBatch;
import io.massmap.spark.internal.read.KeyedLookup;
import io.massmap.spark.internal.storage.OpenFiles;
import io.massmap.spark.internal.storage.ReadMetric;
import java.util.List;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Looks keys up in one version of a table. */
final class HashTableLookup extends KeyedLookup {
  private final TableBatch batch;
  private final PartIndex index;
  private TableLookup lookup;
  private final String name;

  HashTableLookup(HashTable table, OpenFiles files, ProbeKeys keys, List<String> columns) {
    super(files, keys);
    this.name = table.toString();
    this.batch = table.newBatch(columns, BATCH_SIZE);
    this.index = table.index();
    this.lookup = newLookup();
  }

  @Override
  protected void start(KeyBatch keys) {
    long before = lookup.bytesRead();
    lookup.start(keys);
    files.counts().add(ReadMetric.BYTES_READ, lookup.bytesRead() - before);
  }

  @Override
  protected boolean readRows() {
    return HashTableScan.readNext(lookup, batch, files, name);
  }

  @Override
  public ColumnarBatch rows() {
    return batch.batch();
  }

  @Override
  public int keyNumber(int row) {
    return batch.rows().keyNumbers[row];
  }

  @Override
  public void skipRestOf(int keyNumber) {
    lookup.skipRestOf(keyNumber);
  }

  @Override
  protected void forgetFiles() {
    lookup = newLookup();
  }

  private TableLookup newLookup() {
    return TableLookup.of(index, files::forLookups, batch.rows(), name);
  }
}
