package io.massmap.format.internal.lookup;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.entry.EntryEncoder;
import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import java.util.ArrayList;
import java.util.List;

/** Turns what scans and lookups find into entries, which can be compared. */
public final class Rows {
  private Rows() {}

  public static RowBatch batch(Schema schema, int capacity) {
    return new RowBatch(schema, schema.columns(), capacity);
  }

  /** The rest of a stream's rows. */
  public static List<Entry> all(RowStream stream, RowBatch rows) {
    List<Entry> all = new ArrayList<>();
    while (stream.next()) {
      assertThat(rows.size()).isPositive();
      for (int row = 0; row < rows.size(); row++) {
        all.add(entry(rows, row));
      }
    }
    return all;
  }

  /** Also asserts that each row has the key that is said to have found it. */
  public static List<Entry> lookUp(TableLookup lookup, RowBatch rows, List<String> keys) {
    List<Entry> all = new ArrayList<>();
    for (lookup.start(Maps.batch(keys)); lookup.next(); ) {
      for (int row = 0; row < rows.size(); row++) {
        all.add(entry(rows, row));
        assertThat(all.get(all.size() - 1).key()).isEqualTo(keys.get(rows.keyNumbers[row]));
      }
    }
    return all;
  }

  public static Entry entry(RowBatch rows, int row) {
    MessagePackWriter key = new MessagePackWriter();
    MessagePackWriter value = new MessagePackWriter();
    EncodedKeys.write(rows.columns(rows.schema().key()), row, key);
    new EntryEncoder(rows).writeValue(row, value);
    return new Entry(Entry.hex(key.toByteArray()), Entry.hex(value.toByteArray()));
  }
}
