package io.massmap.format.internal.store;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.bytes.Bytes;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Verified copies of remote files on a local disk, stored under their digests and shared by all of
 * one user's threads and JVMs on a host. Safe to share between threads.
 *
 * <p>A cache only saves time. When it is full of files in use, or its disk or its folder fails, it
 * logs that and gives nothing, and the caller reads the remote file.
 */
public final class LocalCache {
  private static final System.Logger LOG = System.getLogger(LocalCache.class.getName());
  private static final Map<Path, CacheFolder> FOLDERS = new HashMap<>();
  private static final Set<String> REPORTED = ConcurrentHashMap.newKeySet();

  /** How long to wait for another reader, besides a second for each megabyte that it copies. */
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Path parent;
  private final long maxBytes;
  private final Disk disk;

  /** Opens a partial file for writing. */
  interface Disk {
    FileOutputStream open(Path file) throws IOException;
  }

  /** A cache in a private folder inside {@code parent}, which is created when first needed. */
  public LocalCache(Path parent, long maxBytes) {
    this(parent, maxBytes, file -> new FileOutputStream(file.toFile()));
  }

  LocalCache(Path parent, long maxBytes, Disk disk) {
    this.parent = parent;
    this.maxBytes = maxBytes;
    this.disk = disk;
  }

  /** Returns the copy of a file, if there is one. */
  public Optional<CachedCopy> find(StoredFile<?> file) {
    return get(file, null);
  }

  /**
   * Returns the copy of a file, which is made first if need be and if there is room. Of all who ask
   * at once, one copies and the others wait.
   *
   * @param source the remote bytes, which stay open
   * @throws DamagedFileException if those do not have the file's digest
   */
  public Optional<CachedCopy> fetch(StoredFile<?> file, Bytes source) {
    return get(file, file.length() <= maxBytes ? source : null);
  }

  private Optional<CachedCopy> get(StoredFile<?> file, @Nullable Bytes source) {
    CacheLocks.Held pin = null;
    CachedCopy copy = null;
    try {
      CacheFolder folder = folder(parent);
      pin = folder.locks().pin(file.digest(), PATIENCE);
      boolean present = folder.holds(file);
      boolean fetched = !present && source != null && fill(folder, file, source);
      if (present || fetched || (source != null && folder.holds(file))) {
        copy = new CachedCopy(file, folder.pathOf(file), fetched, pin);
      }
    } catch (InterruptedIOException e) {
      throw new UncheckedIOException("Interrupted while caching " + file.name(), e);
    } catch (IOException e) {
      if (REPORTED.add(parent + " " + e.getClass())) {
        LOG.log(
            System.Logger.Level.WARNING,
            "Reading remotely, as the cache in " + parent + " failed: " + e);
      }
    } finally {
      if (copy == null && pin != null) {
        pin.close();
      }
    }
    return Optional.ofNullable(copy);
  }

  /** Returns false if there is no room, or if another reader has made the copy meanwhile. */
  @SuppressWarnings("try") // The locks are only held.
  private boolean fill(CacheFolder folder, StoredFile<?> file, Bytes source) throws IOException {
    Duration patience = PATIENCE.plusSeconds(file.length() >> 20);
    try (CacheLocks.Held fetching = folder.locks().fetching(file.digest(), patience)) {
      if (folder.holds(file)) {
        return false;
      }
      Path partial;
      try (CacheLocks.Held accounts = folder.locks().accounts(PATIENCE)) {
        partial = folder.reserve(file, maxBytes).orElse(null);
      }
      if (partial == null) {
        return false;
      }
      try {
        copy(file, source, partial);
        // Without the lock, a listing could see neither name and so count too little.
        try (CacheLocks.Held accounts = folder.locks().accounts(PATIENCE)) {
          Files.move(partial, folder.pathOf(file), StandardCopyOption.ATOMIC_MOVE);
        }
        return true;
      } finally {
        Files.deleteIfExists(partial);
      }
    }
  }

  private void copy(StoredFile<?> file, Bytes source, Path partial) throws IOException {
    if (partial.toFile().getUsableSpace() < file.length()) {
      throw new IOException("its disk is full");
    }
    try (FileOutputStream out = disk.open(partial)) {
      CachedCopy.write(file, source, out);
    }
  }

  private static synchronized CacheFolder folder(Path parent) throws IOException {
    Path key = parent.toAbsolutePath().normalize();
    CacheFolder folder = FOLDERS.get(key);
    if (folder == null) {
      folder = new CacheFolder(key);
      FOLDERS.put(key, folder);
    }
    return folder;
  }
}
