package io.massmap.spark.internal.storage;

import io.massmap.format.DamagedFileException;
import io.massmap.format.MassMapException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.RangedBytes;
import io.massmap.format.internal.store.CachedCopy;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.spark.internal.option.ReadSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One task's way to one file. It starts as the settings say, and may move from ranges to a copy.
 */
final class OpenFile<T> implements AutoCloseable {
  /** A request to HDFS takes about as long as copying this many bytes. */
  private static final long COST_OF_A_RANGE = 256 << 10;

  private final StoredFile<T> file;
  private final Folder folder;
  private final ReadSettings settings;
  private final SharedReaders shared;
  private final ReadCounts counts;

  private @Nullable T reader;
  private @Nullable RangedBytes ranged;
  private @Nullable AtomicLong rangedCost;
  private @Nullable CachedCopy copy;
  private @Nullable Path mapped;
  private @Nullable Object mappedInode;

  OpenFile(
      StoredFile<T> file,
      Folder folder,
      ReadSettings settings,
      SharedReaders shared,
      ReadCounts counts) {
    this.file = file;
    this.folder = folder;
    this.settings = settings;
    this.shared = shared;
    this.counts = counts;
  }

  /**
   * Returns the best reader that there is now. One that this returned earlier is no longer valid.
   *
   * @param isScan whether the file is to be read once, in order, which a copy would not speed up
   */
  synchronized T reader(boolean isScan) {
    boolean mayChange = reader == null || (mapped == null && !isScan);
    if (mayChange && settings.mode() != ReadSettings.Mode.RANGED) {
      if (folder instanceof LocalFolder local) {
        map(local.path().resolve(file.name()), () -> file.bytes(folder));
      } else if (settings.mayCache()) {
        settings.cache().find(file).or(() -> fetchIfDue(isScan)).ifPresent(this::mapCopy);
      }
    }
    if (reader == null) {
      reader = openRanged(isScan);
    }
    return reader;
  }

  synchronized boolean isMapped() {
    return mapped != null;
  }

  void checkUnchanged() {
    file.checkUnchanged(folder);
  }

  /** Returns what is wrong if the file is mapped and has been cut short since. */
  synchronized Optional<DamagedFileException> cut() {
    if (mapped == null) {
      return Optional.empty();
    }
    // Another file under the same name leaves the mapped one whole.
    return attributes(mapped)
        .filter(disk -> Objects.equals(disk.fileKey(), mappedInode) && disk.size() < file.length())
        .map(disk -> new DamagedFileException(name(), "it was cut short while it was mapped"));
  }

  /** What this file's errors call it. */
  synchronized String name() {
    return mapped == null ? folder.locationOf(file.name()) : mapped.toString();
  }

  /** Makes sure that a retry starts afresh, and returns the error to report. */
  synchronized MassMapException giveUp(DamagedFileException damage) {
    shared.forget(file);
    if (copy == null) {
      return damage;
    }
    copy.discard();
    return new MassMapException(
        "The cached copy %s of %s is damaged: %s. It was discarded, and a retry fetches it again."
            .formatted(copy.path(), folder.locationOf(file.name()), damage.finding()),
        damage);
  }

  @Override
  public synchronized void close() {
    if (copy != null) {
      copy.close();
    }
    closeRanged();
  }

  /** Fetching once the ranges have cost as much never costs more than twice the better choice. */
  private Optional<CachedCopy> fetchIfDue(boolean isScan) {
    boolean atOnce = settings.mode() == ReadSettings.Mode.MAPPED && reader == null;
    if (!atOnce && (isScan || rangedCost().get() < file.length())) {
      return Optional.empty();
    }
    try (RangedBytes source = file.rangedBytes(folder)) {
      source.observe(size -> counts.add(ReadMetric.BYTES_FETCHED, size));
      return settings.cache().fetch(file, source);
    } finally {
      rangedCost().set(0);
    }
  }

  private AtomicLong rangedCost() {
    if (rangedCost == null) {
      rangedCost = shared.rangedCost(file);
    }
    return rangedCost;
  }

  private void mapCopy(CachedCopy found) {
    copy = found;
    counts.add(ReadMetric.CACHE_HITS, found.wasFetched() ? 0 : 1);
    closeRanged();
    map(found.path(), found::map);
  }

  private void map(Path path, Supplier<Bytes> bytes) {
    file.checkUnchanged(folder);
    Optional<BasicFileAttributes> disk = attributes(path);
    mapped = path;
    mappedInode = disk.map(BasicFileAttributes::fileKey).orElse(null);

    Object identity =
        Arrays.asList(
            path,
            mappedInode,
            disk.map(BasicFileAttributes::size),
            disk.map(BasicFileAttributes::lastModifiedTime));
    reader = shared.mapped(file, identity, () -> file.read(bytes.get(), folder));
  }

  private T openRanged(boolean isScan) {
    RangedBytes bytes = file.rangedBytes(folder);
    AtomicLong cost = rangedCost();
    ranged = bytes;
    bytes.observe(
        size -> {
          counts.add(ReadMetric.RANGES_READ, 1);
          counts.add(ReadMetric.BYTES_FETCHED, size);
          cost.addAndGet(isScan ? 0 : COST_OF_A_RANGE + size);
        });
    return shared.ranged(file, bytes, folder);
  }

  private void closeRanged() {
    if (ranged != null) {
      ranged.close();
      ranged = null;
    }
  }

  /** A file that has none cannot be opened either, which is where that is reported. */
  private static Optional<BasicFileAttributes> attributes(Path path) {
    try {
      return Optional.of(Files.readAttributes(path, BasicFileAttributes.class));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
