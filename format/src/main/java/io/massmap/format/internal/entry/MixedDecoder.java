package io.massmap.format.internal.entry;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.column.Widening;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fills a batch from entries that were written with different versions of its table's columns. The
 * entries of each version are decoded together, and then copied to their rows. For one thread.
 */
public final class MixedDecoder {
  private final RowBatch rows;
  private final Version[] versions;

  /** For a column that some version holds as numbers and the batch as bytes: those bytes. */
  private final @Nullable MessagePackWriter[] rewritten;

  private static final class Version {
    final Entries entries;
    final EntryDecoder decoder;

    /** For each column of the batch; null if this version lacks it. */
    final @Nullable ColumnValues[] columns;

    Version(Schema schema, RowBatch wanted, String source) {
      Map<Integer, Field> byId = new HashMap<>();
      schema.columns().forEach(column -> byId.put(column.id(), column));
      List<Field> fields =
          wanted.fields().stream()
              .flatMap(field -> Stream.ofNullable(byId.get(field.id())))
              .toList();
      RowBatch stored = new RowBatch(schema, fields, wanted.capacity());
      this.entries = new Entries(wanted.capacity());
      this.decoder = new EntryDecoder(stored);
      this.columns = new ColumnValues[wanted.fields().size()];
      for (int i = 0; i < columns.length; i++) {
        Field field = byId.get(wanted.fields().get(i).id());
        if (field != null) {
          if (!Widening.leads(field.type().valueType(), wanted.column(i).type)) {
            throw new DamagedFileException(
                source,
                "its column '"
                    + field.name()
                    + "' has had a type that does not widen to the present one");
          }
          columns[i] = stored.column(fields.indexOf(field));
        }
      }
    }
  }

  /**
   * {@code schemas} has the versions of the columns, and {@code source} is the table's name in
   * errors.
   */
  public MixedDecoder(List<Schema> schemas, RowBatch rows, String source) {
    this.rows = rows;
    this.versions =
        schemas.stream().map(schema -> new Version(schema, rows, source)).toArray(Version[]::new);
    this.rewritten = new MessagePackWriter[rows.fields().size()];
    for (Version version : versions) {
      for (int i = 0; i < rewritten.length; i++) {
        ColumnValues stored = version.columns[i];
        if (stored != null && stored.type.isNumber() != rows.column(i).type.isNumber()) {
          rewritten[i] = new MessagePackWriter();
        }
      }
    }
  }

  /**
   * Does what {@link EntryDecoder#decode} does.
   *
   * @param versionOf gives the position of an entry's columns among the versions, by its key's
   *     number
   */
  public void decode(Entries entries, IntUnaryOperator versionOf, String source) {
    for (Version version : versions) {
      version.entries.reset(entries.data());
    }
    for (int row = 0; row < entries.size(); row++) {
      rows.keyNumbers[row] = entries.keyNumber(row);
      versions[versionOf.applyAsInt(entries.keyNumber(row))].entries.add(
          entries.keyStart(row) - 1, entries.valueStart(row), entries.end(row), row);
    }
    for (Version version : versions) {
      version.decoder.decode(version.entries, source);
    }
    for (int i = 0; i < rewritten.length; i++) {
      gather(i, entries.data());
    }
    rows.setSize(entries.size());
  }

  private void gather(int position, byte[] data) {
    ColumnValues target = rows.column(position);
    MessagePackWriter bytes = rewritten[position];
    target.clearNulls();
    if (bytes != null) {
      bytes.clear();
    }
    for (Version version : versions) {
      ColumnValues stored = version.columns[position];
      for (int entry = 0; entry < version.entries.size(); entry++) {
        int row = version.entries.keyNumber(entry);
        if (stored == null || stored.nulls[entry]) {
          target.setNull(row);
        } else if (target.type.isNumber()) {
          target.numbers[row] =
              stored.type == target.type
                  ? stored.numbers[entry]
                  : Widening.toDouble(stored.numbers[entry]);
        } else if (bytes == null) {
          target.starts[row] = stored.starts[entry];
          target.lengths[row] = stored.lengths[entry];
        } else {
          target.starts[row] = bytes.size();
          writeWideDecimal(stored, entry, bytes);
          target.lengths[row] = bytes.size() - target.starts[row];
        }
      }
    }
    target.data = bytes == null ? data : bytes.buffer();
  }

  private static void writeWideDecimal(ColumnValues stored, int row, MessagePackWriter out) {
    if (stored.type.isNumber()) {
      int at = out.reserve(Widening.WIDE_DECIMAL_SIZE);
      Widening.putWideDecimal(stored.numbers[row], out.buffer(), at);
    } else {
      stored.write(row, out);
    }
  }
}
