package io.massmap.format;

import org.jspecify.annotations.Nullable;

/**
 * The result of {@code follow} or {@code sync}.
 *
 * @param version the copy's newest version
 * @param sourceVersion the source's version or snapshot id; null if it has none
 * @param rowsWritten the rows that were added or replaced
 * @param keysDeleted the keys whose rows were removed by a tombstone
 * @param reason why the whole source was read; null if it was not
 */
public record Synced(
    long version,
    Mode mode,
    @Nullable String sourceVersion,
    long rowsWritten,
    long keysDeleted,
    @Nullable String reason) {
  /** How the copy got the source's rows. */
  public enum Mode {
    /** It had them already, and nothing was committed. */
    UNCHANGED,
    /** From the source's changes. */
    INCREMENTAL,
    /** From a read of the whole source. */
    FULL
  }
}
