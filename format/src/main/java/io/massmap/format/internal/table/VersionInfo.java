package io.massmap.format.internal.table;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One line of a table's history.
 *
 * @param operation what made the version, such as {@code append} or {@code rollback}
 * @param runs the most files that one part has
 * @param storedRows the rows in its files, with those that newer runs shadow
 * @param bytes the size of its files, some of which other versions may share
 * @param sourceVersion in a copy, the version of the source whose rows it has, if that is known
 */
public record VersionInfo(
    long version,
    Instant committedAt,
    String operation,
    List<String> tags,
    @Nullable String label,
    int files,
    int runs,
    long storedRows,
    long bytes,
    @Nullable String sourceVersion) {
  /** Copies the tags. */
  public VersionInfo {
    tags = List.copyOf(tags);
  }
}
