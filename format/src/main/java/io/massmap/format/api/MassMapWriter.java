package io.massmap.format.api;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.part.rowwise.MassMapBuilder;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes one massmap file, as the Rust crate's builder would, followed by an index and checksums.
 * Add the entries, call {@link #writeTo} once, and close. Duplicates are kept. Past 64 MiB, entries
 * spill to {@code java.io.tmpdir}. Not thread-safe.
 */
public final class MassMapWriter implements Closeable {
  private final MassMapBuilder builder;
  private boolean isFinished;

  /**
   * Starts a file with the hash seed 0, and as many buckets as suit its size.
   *
   * @param keyType a Rust type name, such as {@code u32} or {@code (i64, alloc::string::String)}
   * @param valueType a Rust type name, which the file records and nothing checks
   */
  public MassMapWriter(String keyType, String valueType) {
    this.builder = options(keyType, valueType).newBuilder();
  }

  /** Starts a file with the crate's settings for the hash seed and the number of buckets. */
  public MassMapWriter(String keyType, String valueType, long hashSeed, int buckets) {
    this.builder =
        options(keyType, valueType).hash(KeyHash.foldhash(hashSeed)).buckets(buckets).newBuilder();
  }

  /**
   * Adds an entry.
   *
   * @param key a boolean, an integer, a string or bytes; for a tuple, a {@code List} of those
   * @param value null, any of those, a float or a double, or a {@code List} or {@code Map} of
   *     values
   */
  public void add(Object key, @Nullable Object value) throws IOException {
    checkUnfinished();
    builder.add(key, value);
  }

  /** Writes the file, and leaves the stream open. */
  public void writeTo(OutputStream out) throws IOException {
    checkUnfinished();
    isFinished = true;
    builder.writeTo(out);
  }

  /** Removes any temporary files. */
  @Override
  public void close() throws IOException {
    isFinished = true;
    builder.close();
  }

  private void checkUnfinished() {
    if (isFinished) {
      throw new IllegalStateException("This writer has been written or closed; start a new one");
    }
  }

  private static BuildOptions options(String keyType, String valueType) {
    KeyType type =
        KeyType.parse(keyType)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "key type '" + keyType + "'",
                        "it cannot be hashed; give one, or a tuple, of "
                            + Arrays.stream(KeyField.values()).map(KeyField::rustName).toList()));
    return new BuildOptions(type, valueType);
  }
}
