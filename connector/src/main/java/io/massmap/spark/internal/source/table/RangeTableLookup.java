package io.massmap.spark.internal.source.table;

import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.lookup.ClosestLookup;
import io.massmap.format.internal.lookup.Direction;
import io.massmap.format.internal.lookup.RangeLookup;
import io.massmap.format.internal.lookup.RangeParts;
import io.massmap.format.internal.lookup.RowChooser;
import io.massmap.format.internal.part.RowStream;
import io.massmap.spark.internal.codec.RangeKeys;
import io.massmap.spark.internal.codec.TableBatch;
import io.massmap.spark.internal.lookup.RangeQuery;
import io.massmap.spark.internal.read.KeyedLookup;
import io.massmap.spark.internal.storage.OpenFiles;
import io.massmap.spark.internal.storage.ReadMetric;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Looks ranges up in one version of a table. */
final class RangeTableLookup extends KeyedLookup {
  private final RangeParts parts;
  private final RangeQuery query;
  private final RangeKeys keys;
  private final TableBatch batch;
  private final String name;
  private @Nullable RowChooser chooser;

  /** A {@link RangeLookup} or a {@link ClosestLookup}, from the first batch on. */
  private @Nullable RowStream lookup;

  RangeTableLookup(
      RangeParts parts,
      RangeQuery query,
      OpenFiles files,
      RangeKeys keys,
      TableBatch batch,
      String name) {
    super(files, keys);
    this.parts = parts;
    this.query = query;
    this.keys = keys;
    this.batch = batch;
    this.name = name;
  }

  @Override
  public boolean addKeyAlone(InternalRow row) {
    return keys.addAlone(row);
  }

  @Override
  public void judgeBy(RowChooser judge) {
    chooser = judge;
  }

  @Override
  protected void start(KeyBatch unused) {
    if (lookup == null) {
      lookup = newLookup();
    }
    long before = lookup.bytesRead();
    if (lookup instanceof ClosestLookup closest) {
      closest.start(keys.probes, keys.points);
    } else {
      ((RangeLookup) lookup).start(keys.probes);
    }
    files.counts().add(ReadMetric.BYTES_READ, lookup.bytesRead() - before);
  }

  @Override
  protected boolean readRows() {
    return lookup != null && HashTableScan.readNext(lookup, batch, files, name);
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
    if (lookup instanceof RangeLookup all) {
      all.skipRestOf(keyNumber);
    }
  }

  @Override
  protected void forgetFiles() {
    lookup = null;
  }

  private RowStream newLookup() {
    Direction direction = query.closest();
    return direction == null
        ? new RangeLookup(parts, query.part(), files::forLookups, batch.rows())
        : new ClosestLookup(
            parts,
            direction,
            Objects.requireNonNull(chooser),
            () -> batch.refresh(name),
            files::forLookups,
            batch.rows());
  }
}
