package io.massmap.spark.table;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.massmap.format.file.MassMap;
import io.massmap.format.table.Folder;
import io.massmap.format.table.LocalFolder;
import io.massmap.format.table.PartFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The parts that one task has opened. A remote part is the task's own, and closes with this. A
 * local part is mapped once for the whole JVM, so later tasks pay neither for its page faults nor
 * for its checksums again. For one thread.
 */
public final class OpenParts implements AutoCloseable {
  /** Well below the 65,530 mappings that Linux allows a process by default. */
  private static final int MAX_MAPPED = 16_384;

  /** Eviction only drops a reference; a task that is reading the part keeps it mapped. */
  private static final Cache<Identity, MassMap> MAPPED =
      Caffeine.newBuilder()
          .maximumSize(MAX_MAPPED)
          .expireAfterAccess(Duration.ofMinutes(10))
          .scheduler(Scheduler.systemScheduler())
          .build();

  private final Folder folder;
  private final List<MassMap> owned = new ArrayList<>();

  /** Includes what the disk says, so that a file that was tampered with is checked afresh. */
  private record Identity(
      Path path, String digest, @Nullable Object inode, long size, FileTime modified) {}

  public OpenParts(Location location) {
    this.folder = location.folder();
  }

  public MassMap open(PartFile file) {
    Optional<Identity> identity = identify(file);
    if (identity.isPresent()) {
      return MAPPED.get(identity.get(), unused -> file.open(folder));
    }
    MassMap opened = file.open(folder);
    owned.add(opened);
    return opened;
  }

  @Override
  public void close() {
    owned.forEach(MassMap::close);
    owned.clear();
  }

  private Optional<Identity> identify(PartFile file) {
    if (!(folder instanceof LocalFolder local)) {
      return Optional.empty();
    }
    Path path = local.path().resolve(file.name());
    try {
      BasicFileAttributes disk = Files.readAttributes(path, BasicFileAttributes.class);
      return Optional.of(
          new Identity(path, file.digest(), disk.fileKey(), disk.size(), disk.lastModifiedTime()));
    } catch (IOException e) {
      // Opening the file meets the same fault, and reports it properly.
      return Optional.empty();
    }
  }
}
