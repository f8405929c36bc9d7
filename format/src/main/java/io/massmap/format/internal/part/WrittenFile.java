package io.massmap.format.internal.part;

import org.jspecify.annotations.Nullable;

/**
 * The description of a file that a builder wrote.
 *
 * @param positions see {@link Part#positions}
 * @param digest the SHA-256 of the file without its footer, in hex
 * @param reach null unless the table has a range
 */
public record WrittenFile(
    long length, long entries, int positions, String digest, @Nullable RangeExtent reach) {
  public WrittenFile(long length, long entries, int positions, String digest) {
    this(length, entries, positions, digest, null);
  }

  public WrittenFile reaching(RangeExtent other) {
    return new WrittenFile(length, entries, positions, digest, other);
  }
}
