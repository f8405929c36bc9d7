package io.massmap.spark.internal.source.foreign;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.Text;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.spark.internal.codec.BatchDecoder;
import io.massmap.spark.internal.codec.ColumnDecoder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Decodes the keys, the values or both of entries that another program wrote. */
final class ForeignDecoder implements BatchDecoder {
  private static final int MAX_SHOWN_KEY_LENGTH = 200;

  private final List<Column> columns;
  private final DataType keyType;
  private final ColumnarBatch batch;
  private final MessagePackReader in = new MessagePackReader();
  private final int[] positions;

  private record Column(
      StructField field, Transcoder transcoder, MessagePackWriter buffer, ColumnDecoder decoder) {}

  ForeignDecoder(ForeignFiles files, List<String> wanted, int capacity) {
    this.keyType = files.key().type();
    this.columns =
        wanted.stream()
            .map(files.schema()::apply)
            .map(
                field ->
                    new Column(
                        field,
                        (field.name().equals(ForeignFiles.KEY) ? files.key() : files.value())
                            .transcoder(),
                        new MessagePackWriter(),
                        new ColumnDecoder(field.dataType(), capacity)))
            .toList();
    this.batch =
        new ColumnarBatch(
            columns.stream().map(c -> c.decoder.vector()).toArray(ColumnVector[]::new));
    this.positions = new int[capacity];
  }

  @Override
  public ColumnarBatch batch() {
    return batch;
  }

  @Override
  public void decode(Entries entries, String source) {
    for (Column column : columns) {
      boolean isKey = column.field.name().equals(ForeignFiles.KEY);
      column.buffer.clear();
      for (int row = 0; row < entries.size(); row++) {
        positions[row] = column.buffer.size();
        in.pointTo(entries.data(), isKey ? entries.keyStart(row) : entries.valueStart(row));
        try {
          if (!column.field.nullable() && in.tryReadNil()) {
            throw new MessagePackException("it is nil");
          }
          column.transcoder.copy(in, column.buffer);
        } catch (MessagePackException e) {
          throw new InvalidInputException(
              "Cannot read " + source,
              "the %s of the entry with key %s does not fit the type %s (%s); give .schema(...) a type that holds it"
                  .formatted(
                      column.field.name(),
                      keyOf(entries, row),
                      column.field.dataType().sql(),
                      e.getMessage()));
        }
      }
      column.decoder.decode(column.buffer.buffer(), positions, entries.size());
    }
    batch.setNumRows(entries.size());
  }

  private String keyOf(Entries entries, int row) {
    try {
      String key = PlainValues.describe(typed(PlainValues.decode(entries.copyKey(row)), keyType));
      return Text.shorten(key, MAX_SHOWN_KEY_LENGTH);
    } catch (MessagePackException e) {
      return "(unreadable)";
    }
  }

  /** Returns a stored key with its days and microseconds as the dates and times that they are. */
  private static @Nullable Object typed(@Nullable Object key, DataType type) {
    if (key instanceof List<?> values
        && type instanceof StructType struct
        && struct.size() == values.size()) {
      return IntStream.range(0, values.size())
          .mapToObj(i -> typed(values.get(i), struct.fields()[i].dataType()))
          .toList();
    }
    if (!(key instanceof Long count)) {
      return key;
    }
    if (type instanceof DateType && count == count.intValue()) {
      return LocalDate.ofEpochDay(count);
    }
    Instant time = Instant.EPOCH.plus(count, ChronoUnit.MICROS);
    if (type instanceof TimestampNTZType) {
      return LocalDateTime.ofInstant(time, ZoneOffset.UTC);
    }
    return type instanceof TimestampType ? time : key;
  }
}
