package io.massmap.spark.internal.codec;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import org.apache.spark.sql.vectorized.ColumnVector;

/** A column whose values are held as MessagePack, decoded into one of Spark's own vectors. */
final class NestedColumn implements ColumnView {
  private final ColumnValues values;
  private final ValueDecoder decoder;
  private final MessagePackReader in = new MessagePackReader();

  NestedColumn(ColumnValues values, StoredType type, boolean fieldNames) {
    this.values = values;
    this.decoder = new ValueDecoder(type, fieldNames, values.nulls.length);
  }

  @Override
  public ColumnVector vector() {
    return decoder.vector();
  }

  @Override
  public void refresh(int rows) {
    decoder.reset(rows);
    for (int row = 0; row < rows; row++) {
      if (values.nulls[row]) {
        decoder.vector().putNull(row);
      } else {
        decoder.read(in.pointTo(values.data, values.starts[row]), row);
        if (in.position() != values.starts[row] + values.lengths[row]) {
          throw new MessagePackException("a value does not have its recorded length");
        }
      }
    }
  }
}
