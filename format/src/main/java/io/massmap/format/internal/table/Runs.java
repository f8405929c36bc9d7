package io.massmap.format.internal.table;

import java.io.Serializable;
import java.util.List;

/**
 * Consecutive files of one part, from the oldest to the newest. A tombstone shadows the older rows
 * with its key, and so does a row, unless the table keeps duplicates.
 */
public record Runs(TableDefinition table, List<PartFile> files) implements Serializable {
  public Runs {
    files = List.copyOf(files);
  }

  /** The files in {@code [from, to)}. */
  public Runs slice(int from, int to) {
    return new Runs(table, files.subList(from, to));
  }
}
