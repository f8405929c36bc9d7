package io.massmap.spark.internal.codec;

import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.spark.internal.shim.StringViews;
import java.util.Arrays;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A column of strings that stay where they lie among the entries, with no copy. */
final class StringColumn extends FlatColumn {
  private final int[] starts;
  private final int[] lengths;
  private final StringViews views;
  private byte[] data = new byte[0];

  StringColumn(DataType type, int capacity) {
    super(type, capacity);
    this.starts = new int[capacity];
    this.lengths = new int[capacity];
    this.views = new StringViews(capacity);
  }

  @Override
  void decodeValues(byte[] entries, int[] positions, int rows) {
    data = entries;
    MessagePackReader in = new MessagePackReader(entries);
    for (int row = 0; row < rows; row++) {
      in.seek(positions[row]);
      if (in.tryReadNil()) {
        decodeNull(entries, positions, row);
      } else {
        int length = in.readStringHeader();
        starts[row] = in.readPayload(length);
        lengths[row] = length;
        positions[row] = in.position();
      }
    }
  }

  @Override
  public @Nullable UTF8String getUTF8String(int row) {
    return isNullAt(row) ? null : views.get(row, data, starts[row], lengths[row]);
  }

  @Override
  public byte @Nullable [] getBinary(int row) {
    return isNullAt(row) ? null : Arrays.copyOfRange(data, starts[row], starts[row] + lengths[row]);
  }
}
