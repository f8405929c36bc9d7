package io.massmap.spark.internal.option;

import io.massmap.format.internal.store.LocalCache;
import java.io.Serializable;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The settings by which executors reach a table's bytes.
 *
 * @param cacheFolder null for each executor's {@code java.io.tmpdir}
 * @param mayCache false if what is on an executor's disk must be encrypted, which a mapping is not
 * @param pageCacheBytes null to find out what each executor has
 */
public record ReadSettings(
    Mode mode,
    @Nullable String cacheFolder,
    long cacheMaxBytes,
    boolean mayCache,
    int maxMappings,
    @Nullable Long pageCacheBytes)
    implements Serializable {
  /** When a file is mapped, which for a remote one means copying it to the cache. */
  public enum Mode {
    /**
     * A file in the page cache at once, and any other when ranged reads have cost as much as
     * reading it whole.
     */
    AUTO,
    /** At once. */
    MAPPED,
    /** Never. */
    RANGED
  }

  /** The cache of the host on which this runs. */
  public LocalCache cache() {
    String folder = cacheFolder == null ? System.getProperty("java.io.tmpdir") : cacheFolder;
    return new LocalCache(Path.of(folder), cacheMaxBytes);
  }
}
