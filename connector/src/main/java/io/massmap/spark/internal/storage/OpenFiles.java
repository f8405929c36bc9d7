package io.massmap.spark.internal.storage;

import io.massmap.format.DamagedFileException;
import io.massmap.format.MassMapException;
import io.massmap.format.internal.bytes.MappingFaults;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.spark.internal.option.ReadSettings;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;

/**
 * The files that one task reads of one version of a table. It is for that task's thread, but the
 * threads that help it may open files. What was read must be copied before this is closed.
 */
public final class OpenFiles implements PartOpener, AutoCloseable {
  private final Location location;
  private final Folder folder;
  private final ReadSettings settings;
  private final SharedReaders shared;
  private final ReadCounts counts = new ReadCounts();
  private final TaskInput input;
  private final Map<StoredFile<?>, OpenFile<?>> files = new ConcurrentHashMap<>();

  /**
   * Starts with no file open.
   *
   * @param version a hash that tells this version from the others at the location
   */
  public OpenFiles(Location location, int version, ReadSettings settings) {
    this.location = location;
    this.folder = location.folder();
    this.settings = settings;
    this.shared = new SharedReaders(location, version);
    this.input = new TaskInput(counts, !location.isLocal());
  }

  public Folder folder() {
    return folder;
  }

  public ReadCounts counts() {
    return counts;
  }

  /** Returns a reader for one batch of lookups; the next batch may get a faster one. */
  @Override
  public <T> T forLookups(StoredFile<T> file) {
    return open(file).reader(false);
  }

  /** Whether reading a file will wait for no request, and so gains nothing from another thread. */
  public boolean isMapped(StoredFile<?> file) {
    return open(file).isMapped();
  }

  @Override
  public <T> T forScan(StoredFile<T> file) {
    return open(file).reader(true);
  }

  /**
   * Runs and counts reads of these files, and turns a fault in a mapping into an error that names
   * it.
   */
  public boolean guard(BooleanSupplier reads) {
    input.beforeReads();
    try {
      try {
        return reads.getAsBoolean();
      } finally {
        MappingFaults.surface();
        input.afterReads();
      }
    } catch (InternalError e) {
      if (!MappingFaults.isOne(e)) {
        throw e;
      }
      refuseCutFiles();
      files.keySet().forEach(shared::forget);
      throw new MassMapException(
          "A mapped file of " + location + " could not be read. Check the executor's disk.", e);
    } catch (DamagedFileException e) {
      throw files.values().stream()
          .filter(file -> file.name().equals(e.file()))
          .map(file -> file.giveUp(e))
          .findAny()
          .orElse(e);
    }
  }

  /**
   * Closes the files, after which others may be opened. It fails if one has changed or was cut
   * short, since the rest of a mapping's last page then reads as zeros, with no fault.
   */
  @Override
  public void close() {
    try {
      refuseCutFiles();
    } finally {
      files.values().forEach(OpenFile::close);
      files.clear();
    }
  }

  private void refuseCutFiles() {
    for (OpenFile<?> file : files.values()) {
      file.checkUnchanged();
      Optional<DamagedFileException> cut = file.cut();
      if (cut.isPresent()) {
        throw file.giveUp(cut.get());
      }
    }
  }

  @SuppressWarnings("unchecked") // Each file is mapped to an OpenFile of itself.
  private <T> OpenFile<T> open(StoredFile<T> file) {
    return (OpenFile<T>)
        files.computeIfAbsent(
            file, unused -> new OpenFile<>(file, folder, settings, shared, counts));
  }
}
