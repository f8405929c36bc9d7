package io.massmap.cli.internal.parquet;

import io.massmap.cli.internal.input.ColumnType;
import io.massmap.cli.internal.input.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.jspecify.annotations.Nullable;

/** An open Parquet file, with one row group in memory. For one thread. */
final class PartReader implements Closeable {
  private final ParquetPart part;
  private final ParquetFileReader file;
  private final FileMetaData metadata;
  private final Function<Group, Map<String, @Nullable Object>> fields;
  private @Nullable RecordReader<Group> records;
  private long leftInGroup;
  private long number;

  /** Declares the file's columns in {@code type}. */
  PartReader(ParquetPart part, ColumnType type) throws IOException {
    this.part = part;
    try {
      this.file =
          ParquetFileReader.open(
              new DiskFile(part.path()),
              ParquetReadOptions.builder()
                  .withCodecFactory(new PageCodecs())
                  .usePageChecksumVerification(true)
                  .build());
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new InputException(
          part.name() + " is not a Parquet file, or is truncated, damaged or encrypted. Check it.");
    }
    this.metadata = file.getFileMetaData();
    try {
      this.fields =
          new NestedFields(new ScalarFields(metadata.getKeyValueMetaData()))
              .struct(metadata.getSchema(), type);
    } catch (RuntimeException e) {
      file.close();
      throw explain(e);
    }
    part.partition().keySet().forEach(type::declareField);
  }

  long rows() {
    return file.getRecordCount();
  }

  /** Returns null at the end. */
  @Nullable Map<String, @Nullable Object> next() {
    number++;
    try {
      while (records == null || leftInGroup == 0) {
        PageReadStore pages = file.readNextRowGroup();
        if (pages == null) {
          return null;
        }
        leftInGroup = pages.getRowCount();
        records =
            new ColumnIOFactory(metadata.getCreatedBy())
                .getColumnIO(metadata.getSchema())
                .getRecordReader(pages, new GroupRecordConverter(metadata.getSchema()));
      }
      leftInGroup--;
      Map<String, @Nullable Object> row = fields.apply(records.read());
      part.partition()
          .forEach(
              (name, value) -> {
                if (!row.containsKey(name)) {
                  row.put(name, value);
                }
              });
      return row;
    } catch (IOException | RuntimeException e) {
      throw explain(e);
    }
  }

  /** The library reports damage by exceptions of many classes. */
  private InputException explain(Exception failure) {
    String where = part.name() + (number == 0 ? "" : ", row " + number) + ": ";
    if (failure instanceof UnreadableValueException) {
      return new InputException(where + failure.getMessage());
    }
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return new InputException(
        "%sthe file is damaged or encrypted (%s). Download or write it again."
            .formatted(where, Objects.requireNonNullElse(cause.getMessage(), "it is truncated")));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
