package io.massmap.cli.internal.input;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** The rows of a CSV, JSON or Parquet file, which can be read more than once. */
public interface RowFile extends Input {
  /** The names under which rows have the key columns. */
  List<String> key();

  /** Whether the column names come from a header, where their letter case means little. */
  default boolean hasHeader() {
    return false;
  }

  /** Returns the struct that holds every row exactly. Finding it may take a pass over the file. */
  ColumnType rowType(DoubleConsumer progress) throws IOException;

  /**
   * Gives the rows in the order of the file.
   *
   * @param notes is told of whatever is left out
   * @param progress is told what share of the file has been read
   */
  void read(InputRow.Sink rows, Consumer<String> notes, DoubleConsumer progress) throws IOException;
}
