package io.massmap.spark.internal.codec;

import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** The values of partition columns, which may be null, as a manifest has them. For one thread. */
public final class PartitionCodec {
  private final List<StoredType> types;
  private final List<ValueEncoder> encoders;
  private final MessagePackWriter out = new MessagePackWriter();
  private byte[] last = {};
  private String lastText = "";

  /** As in a key, an integer is encoded alike at any width. */
  public PartitionCodec(List<DataType> types) {
    this.types = types.stream().map(StoredType::of).toList();
    this.encoders = this.types.stream().map(type -> new ValueEncoder(type, false)).toList();
  }

  /** Returns the partition of a row. Rows of one partition that follow each other cost little. */
  public String encode(InternalRow row, int[] ordinals) {
    if (ordinals.length == 0) {
      return "";
    }
    out.clear();
    out.writeArrayHeader(ordinals.length);
    for (int i = 0; i < ordinals.length; i++) {
      encoders.get(i).write(row, ordinals[i], out);
    }
    if (!Arrays.equals(last, 0, last.length, out.buffer(), 0, out.size())) {
      last = out.toByteArray();
      lastText = HexFormat.of().formatHex(last);
    }
    return lastText;
  }

  /** Returns a partition's values, in Spark's internal form. */
  public List<@Nullable Object> decode(String partition) {
    List<@Nullable Object> values = new ArrayList<>();
    MessagePackReader in = new MessagePackReader(HexFormat.of().parseHex(partition));
    in.seek(MessagePackWriter.arrayHeaderSize(types.size()));
    for (StoredType type : types) {
      ValueDecoder decoder = new ValueDecoder(type, false, 1);
      decoder.read(in, 0);
      InternalRow row = new ColumnarBatch(new ColumnVector[] {decoder.vector()}, 1).getRow(0);
      values.add(row.isNullAt(0) ? null : row.get(0, type.vectorType()));
    }
    return values;
  }
}
