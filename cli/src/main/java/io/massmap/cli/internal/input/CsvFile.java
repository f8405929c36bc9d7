package io.massmap.cli.internal.input;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** Delimited text whose header has been found. */
record CsvFile(TextFile file, CsvHeader header, TextOptions options) implements RowFile {
  @Override
  public String name() {
    return file.name();
  }

  @Override
  public List<String> key() {
    return header.key();
  }

  @Override
  public boolean hasHeader() {
    return true;
  }

  /** A column with no name counts only if some row fills it. */
  @Override
  public ColumnType rowType(DoubleConsumer progress) throws IOException {
    ColumnType type = new ColumnType();
    List<String> names = header.names();
    for (int column = 0; column < names.size(); column++) {
      if (header.isNamed(column)) {
        type.declareField(names.get(column));
      }
    }
    if (type.fields().size() < names.size()) {
      read(type::addRow, note -> {}, progress);
    }
    return type;
  }

  @Override
  public void read(InputRow.Sink rows, Consumer<String> notes, DoubleConsumer progress)
      throws IOException {
    new CsvRows(file.reporting(progress), header, options, notes).read(rows);
  }
}
