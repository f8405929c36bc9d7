package io.massmap.format.internal.table;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.Mappings;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.StoredFile;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Opens each file once, mapped if it is local and the JVM has room for that. Safe to share between
 * threads.
 */
public final class OpenParts implements JobResources, PartOpener, AutoCloseable {
  private final Folder folder;
  private final Map<StoredFile<?>, Opened> opened = new ConcurrentHashMap<>();

  private record Opened(Bytes bytes, Object reader) {}

  public OpenParts(Folder folder) {
    this.folder = folder;
  }

  @Override
  public Folder folder() {
    return folder;
  }

  @Override
  public PartOpener files() {
    return this;
  }

  @Override
  public <T> T forScan(StoredFile<T> file) {
    return forLookups(file);
  }

  @Override
  @SuppressWarnings("unchecked") // Equal files have readers of one type.
  public <T> T forLookups(StoredFile<T> file) {
    Opened known = opened.get(file);
    return (T) (known != null ? known : opened.computeIfAbsent(file, this::open)).reader;
  }

  @Override
  public SortSpace newSpace() {
    return SortSpace.defaults();
  }

  @Override
  public void close() {
    keepOnly(Set.of());
  }

  /** Closes all the other files, which nothing may be reading. */
  public void keepOnly(Set<? extends StoredFile<?>> kept) {
    for (StoredFile<?> file : List.copyOf(opened.keySet())) {
      Opened gone = kept.contains(file) ? null : opened.remove(file);
      if (gone != null) {
        gone.bytes.close();
      }
    }
  }

  private Opened open(StoredFile<?> file) {
    Bytes bytes =
        Mappings.within(Mappings.DEFAULT_LIMIT, file.length(), () -> file.bytes(folder))
            .orElseGet(() -> file.rangedBytes(folder));
    return new Opened(bytes, file.read(bytes, folder));
  }
}
