package io.massmap.spark.internal.source.odht;

import io.massmap.format.internal.odht.OdhtLookup;
import io.massmap.format.internal.vector.ElementType;
import io.massmap.spark.internal.codec.Numbers;
import io.massmap.spark.internal.read.FileLookup;
import io.massmap.spark.internal.storage.OpenFiles;
import io.massmap.spark.internal.storage.ReadMetric;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Looks keys up in an odht file. */
final class OdhtRowLookup extends FileLookup {
  private final OdhtTable table;
  private final int width;

  /** Null if the probe side's keys are bytes. */
  private final @Nullable ElementType keyType;

  private final int keyOrdinal;
  private final OdhtLookup lookup;
  private final ColumnarBatch rows;
  private final byte[] keys;
  private int count;
  private boolean pending;

  OdhtRowLookup(
      OdhtTable table, OpenFiles files, DataType probeType, int keyOrdinal, List<String> columns) {
    super(files);
    this.table = table;
    this.width = table.header().keyWidth();
    this.keyType = Numbers.elementOf(probeType).orElse(null);
    this.keyOrdinal = keyOrdinal;
    this.lookup = new OdhtLookup(table.header(), BATCH_SIZE);
    this.rows = table.batchOver(lookup.entries(), columns);
    this.keys = new byte[BATCH_SIZE * width];
  }

  @Override
  public void clear() {
    count = 0;
  }

  @Override
  public boolean addKey(InternalRow row) {
    if (row.isNullAt(keyOrdinal)) {
      return false;
    }
    if (keyType == null) {
      byte[] key = row.getBinary(keyOrdinal);
      if (key.length != width) {
        return false;
      }
      System.arraycopy(key, 0, keys, count * width, width);
    } else {
      long key = Numbers.bits(row, keyOrdinal, keyType);
      int spare = Long.SIZE - Byte.SIZE * width;
      if ((key << spare) >> spare != key) {
        return false;
      }
      Numbers.put(key, width, keys, count * width);
    }
    count++;
    return true;
  }

  @Override
  protected void locate() {
    pending = count > 0;
  }

  @Override
  protected boolean readRows() {
    int found = pending ? lookup.find(files.forLookups(table.file()), keys, count) : 0;
    pending = false;
    files.counts().add(ReadMetric.BYTES_READ, (long) found * table.header().entryWidth());
    rows.setNumRows(found);
    return found > 0;
  }

  @Override
  public ColumnarBatch rows() {
    return rows;
  }

  @Override
  public int keyNumber(int row) {
    return lookup.keyNumber(row);
  }

  /** It asks for its file in each batch. */
  @Override
  protected void forgetFiles() {}
}
