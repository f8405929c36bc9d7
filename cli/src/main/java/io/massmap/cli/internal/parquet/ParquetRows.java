package io.massmap.cli.internal.parquet;

import io.massmap.cli.internal.input.ColumnType;
import io.massmap.cli.internal.input.Decompressed;
import io.massmap.cli.internal.input.InputException;
import io.massmap.cli.internal.input.InputRow;
import io.massmap.cli.internal.input.Names;
import io.massmap.cli.internal.input.RowFile;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The rows of a Parquet file, or of all those in a folder. */
public final class ParquetRows implements RowFile {
  private final String name;
  private final List<ParquetPart> parts;
  private final ColumnType type = new ColumnType();
  private final List<String> key;
  private long count;

  /**
   * Reads the footers.
   *
   * @param wanted the names of the key columns, as a user typed them
   */
  public ParquetRows(Decompressed file, List<String> wanted) throws IOException {
    this.name = file.name();
    this.parts = ParquetPart.at(name, file.path());
    for (ParquetPart part : parts) {
      try (PartReader reader = new PartReader(part, type)) {
        count += reader.rows();
      }
    }
    this.key = wanted.stream().map(this::column).toList();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String unit() {
    return "row";
  }

  @Override
  public List<String> key() {
    return key;
  }

  /** Only the values show whether a timestamp has digits beyond Spark's. */
  @Override
  public ColumnType rowType(DoubleConsumer progress) throws IOException {
    read(type::addRow, note -> {}, progress);
    return type;
  }

  @Override
  public void read(InputRow.Sink rows, Consumer<String> notes, DoubleConsumer progress)
      throws IOException {
    long number = 0;
    for (ParquetPart part : parts) {
      try (PartReader reader = new PartReader(part, new ColumnType())) {
        for (Map<String, @Nullable Object> row = reader.next(); row != null; row = reader.next()) {
          rows.accept(new InputRow(++number, row));
          progress.accept((double) number / count);
        }
      }
    }
  }

  private String column(String wanted) {
    return Names.find(type.fields().keySet(), wanted)
        .orElseThrow(
            () ->
                new InputException(
                    "%s has no column '%s'. Choose the key from %s. A pandas index may need reset_index() to be stored as a column."
                        .formatted(name, wanted, Names.show(type.fields().keySet()))));
  }
}
