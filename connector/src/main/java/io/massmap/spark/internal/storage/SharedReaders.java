package io.massmap.spark.internal.storage;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.Mappings;
import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.StoredFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The open files that the tasks of one JVM share, so that later tasks do not pay again for page
 * faults, checksums or a file's directory. Eviction only drops a reference: a task that is reading
 * a file keeps it mapped, and the collector unmaps it afterwards.
 */
final class SharedReaders {
  /** Half of the default limit, since a mapping that is dropped counts until it is collected. */
  static final int MAX_MAPPED = Mappings.DEFAULT_LIMIT / 2;

  /** A table that is overwritten again and again keeps only this many versions mapped. */
  private static final int VERSIONS_KEPT = 3;

  private static final Duration IDLE = Duration.ofMinutes(10);

  private static final Cache<Key, Mapping<?>> MAPPED = expiring().maximumSize(MAX_MAPPED).build();
  private static final Cache<Location, Deque<Integer>> VERSIONS = expiring().build();
  private static final Cache<Key, Ranged> RANGED =
      expiring()
          .maximumWeight(Runtime.getRuntime().maxMemory() / 10 / 1024)
          .weigher((Key key, Ranged value) -> heapKibibytes(key.file()))
          .build();

  private final Location location;
  private final Integer version;

  private record Key(Location location, StoredFile<?> file) {}

  /**
   * A file that is read by ranges.
   *
   * @param reader the first, whose bytes may have been closed
   * @param cost what all tasks' ranges have cost so far, in bytes of copying
   */
  private record Ranged(AtomicReference<@Nullable Object> reader, AtomicLong cost) {}

  SharedReaders(Location location, int version) {
    this.location = location;
    this.version = version;
    Deque<Integer> recent = VERSIONS.get(location, unused -> new ArrayDeque<>());
    synchronized (recent) {
      recent.remove(this.version);
      recent.addLast(version);
      if (recent.size() > VERSIONS_KEPT) {
        int retired = recent.removeFirst();
        MAPPED
            .asMap()
            .entrySet()
            .removeIf(e -> e.getKey().location.equals(location) && e.getValue().version == retired);
      }
    }
  }

  /**
   * Returns the mapping of a file, which is made afresh if the file has changed; or nothing, if the
   * JVM has too many.
   */
  @SuppressWarnings("unchecked") // Equal files have readers of one type.
  <T> Optional<Mapping<T>> mapping(StoredFile<T> file, Path path, int limit, Supplier<Bytes> map) {
    Mapping.Identity identity = Mapping.Identity.of(path);
    Mapping<?> mapping =
        MAPPED
            .asMap()
            .compute(
                new Key(location, file),
                (key, old) ->
                    old != null && old.identity.equals(identity)
                        ? old
                        : Mappings.within(
                                limit,
                                file.length(),
                                () -> new Mapping<T>(identity, (ResidentBytes) map.get()))
                            .orElse(null));
    if (mapping != null) {
      mapping.version = version;
    }
    return Optional.ofNullable((Mapping<T>) mapping);
  }

  /** Returns a reader of a task's own bytes, with whatever an earlier one has decoded. */
  @SuppressWarnings("unchecked") // Equal files have readers of one type.
  <T> T ranged(StoredFile<T> file, Bytes bytes, Folder folder) {
    AtomicReference<@Nullable Object> first = ranged(file).reader;
    T earlier = (T) first.get();
    if (earlier != null) {
      return file.readAgain(bytes, earlier);
    }
    T reader = file.read(bytes, folder);
    first.set(reader);
    return reader;
  }

  AtomicLong rangedCost(StoredFile<?> file) {
    return ranged(file).cost;
  }

  /** Makes the next task open the file afresh. */
  void forget(StoredFile<?> file) {
    MAPPED.invalidate(new Key(location, file));
    RANGED.invalidate(new Key(location, file));
  }

  private Ranged ranged(StoredFile<?> file) {
    return RANGED.get(
        new Key(location, file), key -> new Ranged(new AtomicReference<>(), new AtomicLong()));
  }

  private static int heapKibibytes(StoredFile<?> file) {
    return (int) Math.min(Integer.MAX_VALUE, file.heapBytes() / 1024 + 16);
  }

  private static Caffeine<Object, Object> expiring() {
    return Caffeine.newBuilder().expireAfterAccess(IDLE).scheduler(Scheduler.systemScheduler());
  }
}
