package io.massmap.format.internal.entry;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fills a batch from entries, a column at a time, keeping a position in each entry. It stops at the
 * last column that the batch has. For one thread.
 */
public final class EntryDecoder {
  private final RowBatch rows;
  private final List<Step> steps = new ArrayList<>();
  private final int[] positions;
  private final boolean withKey;

  /** Steps over some fixed bytes and then either some values or one column, which it decodes. */
  private record Step(int bytes, int values, @Nullable ColumnValues column) {}

  public EntryDecoder(RowBatch rows) {
    Schema schema = rows.schema();
    this.rows = rows;
    this.positions = new int[rows.capacity()];
    this.withKey = rows.fields().stream().anyMatch(schema::isKey);
    List<Field> key = withKey ? schema.key() : List.of();
    for (int i = 0; i < key.size(); i++) {
      addStep(
          i == 0 && key.size() > 1 ? MessagePackWriter.arrayHeaderSize(key.size()) : 0, key.get(i));
    }
    List<Field> values = schema.values();
    byte[][] prefixes = EntryEncoder.valuePrefixes(schema);
    for (int i = 0; i < values.size(); i++) {
      addStep(prefixes[i].length, values.get(i));
    }
    while (!steps.isEmpty() && steps.get(steps.size() - 1).column == null) {
      steps.remove(steps.size() - 1);
    }
  }

  /**
   * Fills the batch, which is then valid for as long as the entries are.
   *
   * @param source what an error is to call the place where the entries came from
   */
  public void decode(Entries entries, String source) {
    for (int row = 0; row < entries.size(); row++) {
      positions[row] = withKey ? entries.keyStart(row) : entries.valueStart(row);
      rows.keyNumbers[row] = entries.keyNumber(row);
    }
    try {
      decode(entries.data(), entries.size());
    } catch (MessagePackException e) {
      throw misfit(source, e);
    }
  }

  /** Decodes one entry from its key on or, if the batch has no key column, its value alone. */
  public void decodeOne(byte[] encoded) {
    positions[0] = 0;
    decode(encoded, 1);
  }

  /** The error for a stored value that is not of its column's type. */
  public static DamagedFileException misfit(String source, RuntimeException cause) {
    return new DamagedFileException(
        source, "a row does not fit the table's schema (" + cause.getMessage() + ")", cause);
  }

  private void decode(byte[] data, int count) {
    for (Step step : steps) {
      if (step.bytes > 0) {
        advance(step.bytes, count);
      }
      if (step.column == null) {
        skip(data, step.values, count);
      } else {
        EncodedColumn.read(data, positions, count, step.column);
      }
    }
    rows.setSize(count);
  }

  private void advance(int bytes, int count) {
    for (int row = 0; row < count; row++) {
      positions[row] += bytes;
    }
  }

  private void skip(byte[] data, int values, int count) {
    MessagePackReader in = new MessagePackReader(data);
    for (int row = 0; row < count; row++) {
      in.seek(positions[row]);
      in.skip(values);
      positions[row] = in.position();
    }
  }

  private void addStep(int bytes, Field field) {
    int wanted = rows.fields().indexOf(field);
    int last = steps.size() - 1;
    if (wanted >= 0) {
      steps.add(new Step(bytes, 0, rows.column(wanted)));
    } else if (bytes == 0 && last >= 0 && steps.get(last).column == null) {
      steps.set(last, new Step(steps.get(last).bytes, steps.get(last).values + 1, null));
    } else {
      steps.add(new Step(bytes, 1, null));
    }
  }
}
