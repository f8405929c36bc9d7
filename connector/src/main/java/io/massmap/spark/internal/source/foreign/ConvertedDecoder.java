package io.massmap.spark.internal.source.foreign;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.spark.internal.codec.BatchDecoder;
import io.massmap.spark.internal.codec.ColumnDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Decodes some columns of {@link ConvertedFiles}, in one pass over each entry. */
final class ConvertedDecoder implements BatchDecoder {
  private static final int ABSENT = -1;

  private final List<String> key;
  private final List<Column> columns;
  private final Map<String, Column> byName = new HashMap<>();
  private final boolean wantsValues;
  private final ColumnarBatch batch;
  private final MessagePackReader in = new MessagePackReader();

  /** The values of one column of a batch, rewritten as a table stores them. */
  private static final class Column {
    final Transcoder transcoder;
    final ColumnDecoder decoder;
    final MessagePackWriter buffer = new MessagePackWriter();
    final int[] positions;

    Column(DataType type, int capacity) {
      this.transcoder = Transcoder.of(type, RustType.CONVERTED);
      this.decoder = new ColumnDecoder(type, capacity);
      this.positions = new int[capacity];
    }
  }

  ConvertedDecoder(ConvertedFiles files, List<String> wanted, int capacity) {
    this.key = files.key();
    wanted.forEach(
        name -> byName.put(name, new Column(files.schema().apply(name).dataType(), capacity)));
    this.columns = List.copyOf(byName.values());
    this.wantsValues = !key.containsAll(wanted);
    this.batch =
        new ColumnarBatch(
            wanted.stream()
                .map(name -> Objects.requireNonNull(byName.get(name)).decoder.vector())
                .toArray(ColumnVector[]::new));
  }

  @Override
  public ColumnarBatch batch() {
    return batch;
  }

  @Override
  public void decode(Entries entries, String source) {
    columns.forEach(column -> column.buffer.clear());
    for (int row = 0; row < entries.size(); row++) {
      try {
        copyEntry(entries, row);
      } catch (MessagePackException e) {
        throw new DamagedFileException(
            source, "an entry does not fit the file's columns (" + e.getMessage() + ")", e);
      }
    }
    for (Column column : columns) {
      column.decoder.decode(column.buffer.buffer(), column.positions, entries.size());
    }
    batch.setNumRows(entries.size());
  }

  private void copyEntry(Entries entries, int row) {
    for (Column column : columns) {
      column.positions[row] = ABSENT;
    }
    in.pointTo(entries.data(), entries.keyStart(row));
    if (key.size() > 1) {
      in.expectArray(key.size());
    }
    for (String name : key) {
      copyField(name, row);
    }
    for (int left = wantsValues ? in.readMapHeader() : 0; left > 0; left--) {
      copyField(in.readString(), row);
    }
    for (Column column : columns) {
      if (column.positions[row] == ABSENT) {
        column.positions[row] = column.buffer.size();
        column.buffer.writeNil();
      }
    }
  }

  private void copyField(String name, int row) {
    Column column = byName.get(name);
    if (column == null) {
      in.skip(1);
    } else {
      column.positions[row] = column.buffer.size();
      column.transcoder.copy(in, column.buffer);
    }
  }
}
