package io.massmap.format.internal.entry;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import java.util.List;

/**
 * Writes the rows of a batch as entries. Several key columns form an array. So do several other
 * columns, or a map with {@code fieldNames}; one stands bare, and none is nil.
 */
public final class EntryEncoder {
  private final ColumnValues[] key;
  private final ColumnValues[] values;
  private final byte[][] prefixes;

  /** The batch must have every column of its schema. */
  public EntryEncoder(RowBatch rows) {
    Schema schema = rows.schema();
    this.key = rows.columns(schema.key());
    this.values = rows.columns(schema.values());
    this.prefixes = valuePrefixes(schema);
  }

  /** The bytes before each column outside the key: a container's header, a field's name. */
  public static byte[][] valuePrefixes(Schema schema) {
    List<Field> fields = schema.values();
    byte[][] prefixes = new byte[fields.size()][];
    for (int i = 0; i < prefixes.length; i++) {
      MessagePackWriter out = new MessagePackWriter();
      if (fields.size() > 1 && schema.fieldNames()) {
        if (i == 0) {
          out.writeMapHeader(fields.size());
        }
        out.writeString(fields.get(i).name());
      } else if (fields.size() > 1 && i == 0) {
        out.writeArrayHeader(fields.size());
      }
      prefixes[i] = out.toByteArray();
    }
    return prefixes;
  }

  public void write(int row, MessagePackWriter out) {
    EncodedKeys.write(key, row, out);
    writeValue(row, out);
  }

  public void writeValue(int row, MessagePackWriter out) {
    if (values.length == 0) {
      out.writeNil();
    }
    for (int i = 0; i < values.length; i++) {
      out.writeRaw(prefixes[i], 0, prefixes[i].length);
      values[i].write(row, out);
    }
  }
}
