package io.massmap.spark.internal.storage;

import io.massmap.format.DamagedFileException;
import io.massmap.format.MassMapException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.RangedBytes;
import io.massmap.format.internal.store.CachedCopy;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.spark.internal.option.ReadSettings;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One task's way to one file. It moves from ranged reads of a remote file to a copy on the disk,
 * and from ranged reads of a disk to a mapping. Each step is taken when the ranges have cost as
 * much as reading the whole file, which never costs more than twice the better choice.
 */
final class OpenFile<T> implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OpenFile.class);

  /** A request to HDFS takes about as long as copying this many bytes. */
  static final long COST_OF_A_REQUEST = 256 << 10;

  /** The same for a read at a random place of an SSD. */
  static final long COST_OF_A_SEEK = 32 << 10;

  private final StoredFile<T> file;
  private final OpenFiles task;

  private @Nullable T reader;
  private @Nullable RangedBytes ranged;
  private @Nullable AtomicLong rangedCost;
  private @Nullable CachedCopy copy;

  /** The file or its copy, once that is known to be on this host. */
  private @Nullable Path onDisk;

  private @Nullable Mapping<T> mapping;
  private boolean isMapped;

  OpenFile(StoredFile<T> file, OpenFiles task) {
    this.file = file;
    this.task = task;
  }

  /**
   * Returns the best reader that there is now. One that this returned earlier is no longer valid.
   *
   * @param isScan whether the file is to be read once, in order, which a copy would not speed up
   */
  synchronized T reader(boolean isScan) {
    boolean mayChange = reader == null || (!isMapped && !isScan);
    if (mayChange && task.settings.mode() != ReadSettings.Mode.RANGED) {
      if (onDisk == null) {
        findOnDisk(isScan);
      }
      if (mapping != null && (isScan || mapsAtOnce() || mapping.isWarm(task.fitsPageCache()))) {
        closeRanged();
        isMapped = true;
        reader = mapping.reader(bytes -> file.read(bytes, task.folder()));
      }
      if (mapping != null && !isScan && mapping.noteUse(isMapped)) {
        LOG.info(
            isMapped
                ? "Read mode of {}: ranged -> mapped, since it is now in the page cache"
                : "Read mode of {}: mapped -> ranged, since it has left the page cache",
            onDisk);
      }
    }
    if (reader == null) {
      reader = openRanged(isScan);
    }
    return reader;
  }

  synchronized boolean isMapped() {
    return isMapped;
  }

  /** Whether it is mapped for being in the page cache, and has left that since. */
  synchronized boolean hasGoneCold() {
    return isMapped && mapping != null && !mapsAtOnce() && !mapping.isWarm(task.fitsPageCache());
  }

  /** Returns what is wrong if the file is mapped and has been cut short since. */
  synchronized Optional<DamagedFileException> cut() {
    return isMapped && mapping != null && mapping.isCut()
        ? Optional.of(new DamagedFileException(name(), "it was truncated while it was mapped"))
        : Optional.empty();
  }

  /** What this file's errors call it. */
  synchronized String name() {
    return onDisk != null && (ranged == null || readsCopy())
        ? onDisk.toString()
        : task.folder().locationOf(file.name());
  }

  /** Makes sure that a retry starts afresh, and returns the error to report. */
  synchronized MassMapException giveUp(DamagedFileException damage) {
    task.shared.forget(file);
    if (copy == null || (ranged != null && !readsCopy())) {
      return damage;
    }
    copy.discard();
    return new MassMapException(
        "The cached copy %s of %s is damaged: %s. It was discarded, and a retry fetches it again."
            .formatted(copy.path(), task.folder().locationOf(file.name()), damage.finding()),
        damage);
  }

  @Override
  public synchronized void close() {
    closeRanged();
    if (copy != null) {
      copy.close();
    }
  }

  /** A copy of a file from elsewhere has just been read whole, to check it. */
  private boolean mapsAtOnce() {
    return task.settings.mode() == ReadSettings.Mode.MAPPED || (copy != null && !readsCopy());
  }

  /** Only a table's file has checksums with which ranges of its copy can be checked. */
  private boolean readsCopy() {
    return copy != null && file.digestedLength().isPresent();
  }

  private void findOnDisk(boolean isScan) {
    if (task.folder() instanceof LocalFolder local) {
      map(local.path().resolve(file.name()), () -> file.bytes(local));
    } else if (task.settings.mayCache()) {
      task.settings.cache().find(file).or(() -> fetchIfDue(isScan)).ifPresent(this::useCopy);
    }
  }

  private Optional<CachedCopy> fetchIfDue(boolean isScan) {
    boolean atOnce = task.settings.mode() == ReadSettings.Mode.MAPPED && reader == null;
    if (!atOnce && (isScan || rangedCost().get() < file.length())) {
      return Optional.empty();
    }
    try (RangedBytes source = file.rangedBytes(task.folder())) {
      source.observe(size -> task.counts().add(ReadMetric.BYTES_FETCHED, size));
      return task.settings.cache().fetch(file, source);
    } finally {
      rangedCost().set(0);
    }
  }

  private void useCopy(CachedCopy found) {
    copy = found;
    if (found.wasFetched()) {
      LOG.info(
          "Read mode of {}: remote -> cached, at {}",
          task.folder().locationOf(file.name()),
          found.path());
    }
    task.counts().add(ReadMetric.CACHE_HITS, found.wasFetched() ? 0 : 1);
    closeRanged();
    map(found.path(), found::map);
  }

  private void map(Path path, Supplier<Bytes> bytes) {
    file.checkUnchanged(task.folder());
    onDisk = path;
    task.addDiskBytes(file.length());
    mapping = task.shared.mapping(file, path, task.settings.maxMappings(), bytes).orElse(null);
  }

  private T openRanged(boolean isScan) {
    RangedBytes bytes = copy != null && readsCopy() ? copy.open() : file.rangedBytes(task.folder());
    AtomicLong cost = rangedCost();
    Mapping<T> loadable = mapping;
    long perRange = onDisk == null ? COST_OF_A_REQUEST : COST_OF_A_SEEK;
    ranged = bytes;
    task.addHeapBytes(file.heapBytes());
    bytes.observe(
        size -> {
          task.counts().add(ReadMetric.RANGES_READ, 1);
          task.counts().add(ReadMetric.BYTES_FETCHED, size);
          // A batch announces its ranges before it reads any, so a large one loads the file first.
          if (cost.addAndGet(isScan ? 0 : perRange + size) >= file.length()
              && loadable != null
              && task.fitsPageCache()) {
            cost.set(0);
            loadable.load();
          }
        });
    return task.shared.ranged(file, bytes, task.folder());
  }

  private AtomicLong rangedCost() {
    if (rangedCost == null) {
      rangedCost = task.shared.rangedCost(file);
    }
    return rangedCost;
  }

  private void closeRanged() {
    if (ranged != null) {
      ranged.close();
      task.addHeapBytes(-file.heapBytes());
      ranged = null;
      reader = null;
    }
  }
}
