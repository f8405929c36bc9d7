package io.massmap.spark.internal.codec;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/**
 * Decodes some of a table's columns from entries into a column batch. For one thread.
 *
 * <p>It works a column at a time, keeping a position in each entry. Each loop then has one type,
 * and the entries are independent, so the processor overlaps them. It stops at the last column that
 * is wanted.
 */
public final class EntryDecoder implements BatchDecoder {
  private final List<Step> steps = new ArrayList<>();
  private final ColumnarBatch batch;
  private final MessagePackReader in = new MessagePackReader();
  private final int[] positions;
  private final boolean withKey;

  /** Steps over some fixed bytes and then either some values or one column, which it decodes. */
  private record Step(int bytes, int values, @Nullable ColumnDecoder column) {}

  /** Creates a decoder of batches of up to {@code capacity} entries. */
  public EntryDecoder(RowLayout layout, List<String> columns, int capacity) {
    this.withKey = !Collections.disjoint(columns, layout.key());
    ColumnVector[] vectors = new ColumnVector[columns.size()];
    List<StructField> keys = withKey ? layout.keyFields() : List.of();
    List<StructField> values = layout.valueFields();
    List<StructField> stored = Stream.concat(keys.stream(), values.stream()).toList();
    for (int i = 0; Arrays.asList(vectors).contains(null); i++) {
      int bytes =
          i >= keys.size()
              ? RowEncoder.prefix(layout, values, i - keys.size()).length
              : i == 0 && keys.size() > 1 ? MessagePackWriter.arrayHeaderSize(keys.size()) : 0;
      int wanted = columns.indexOf(stored.get(i).name());
      if (wanted < 0) {
        addSkip(bytes);
      } else {
        StoredType type = StoredType.of(stored.get(i).dataType());
        ColumnDecoder column = ColumnDecoder.of(type, layout.fieldNames(), capacity);
        steps.add(new Step(bytes, 0, column));
        vectors[wanted] = column.vector();
      }
    }
    this.batch = new ColumnarBatch(vectors);
    this.positions = new int[capacity];
  }

  /** Returns a function from an entry's key to a row of the key columns. */
  public static Function<byte[], InternalRow> ofKeys(RowLayout layout) {
    return new EntryDecoder(layout, layout.key(), 1)::decodeOne;
  }

  /** Returns a function from an entry's value to a row that has one of its columns. */
  public static Function<byte[], InternalRow> ofValueColumn(RowLayout layout, String column) {
    return new EntryDecoder(layout, List.of(column), 1)::decodeOne;
  }

  @Override
  public ColumnarBatch batch() {
    return batch;
  }

  @Override
  public void decode(Entries entries, String source) {
    for (int row = 0; row < entries.size(); row++) {
      positions[row] = withKey ? entries.keyStart(row) : entries.valueStart(row);
    }
    try {
      decode(entries.data(), entries.size());
    } catch (MessagePackException e) {
      throw new DamagedFileException(
          source, "a row does not fit the table's schema (" + e.getMessage() + ")", e);
    }
  }

  private InternalRow decodeOne(byte[] encoded) {
    positions[0] = 0;
    decode(encoded, 1);
    return batch.getRow(0);
  }

  private void decode(byte[] data, int rows) {
    in.pointTo(data, 0);
    try {
      steps.forEach(step -> take(step, rows));
    } catch (IndexOutOfBoundsException e) {
      throw new MessagePackException("it has too few values");
    }
    batch.setNumRows(rows);
  }

  private void take(Step step, int rows) {
    if (step.bytes() > 0) {
      advance(step.bytes(), rows);
    }
    if (step.column() == null) {
      skip(step.values(), rows);
    } else {
      step.column().decode(in, positions, rows);
    }
  }

  private void advance(int bytes, int rows) {
    for (int row = 0; row < rows; row++) {
      positions[row] += bytes;
    }
  }

  private void skip(int values, int rows) {
    for (int row = 0; row < rows; row++) {
      in.seek(positions[row]);
      in.skip(values);
      positions[row] = in.position();
    }
  }

  private void addSkip(int bytes) {
    int last = steps.size() - 1;
    if (bytes == 0 && last >= 0 && steps.get(last).column() == null) {
      steps.set(last, new Step(steps.get(last).bytes(), steps.get(last).values() + 1, null));
    } else {
      steps.add(new Step(bytes, 1, null));
    }
  }
}
