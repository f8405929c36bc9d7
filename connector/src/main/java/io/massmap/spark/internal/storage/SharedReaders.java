package io.massmap.spark.internal.storage;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.StoredFile;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the tasks of one JVM share of each file, so that later ones pay for neither its page faults,
 * its checksums nor its directory again. Eviction only drops a reference: a task that is reading a
 * file keeps it mapped, and the collector unmaps it afterwards.
 */
final class SharedReaders {
  /** Well below the 65,530 mappings that Linux allows a process by default. */
  private static final int MAX_MAPPED = 16_384;

  /** A table that is overwritten again and again keeps only this many versions mapped. */
  private static final int VERSIONS_KEPT = 3;

  private static final Duration IDLE = Duration.ofMinutes(10);

  private static final Cache<Key, Mapped> MAPPED = expiring().maximumSize(MAX_MAPPED).build();
  private static final Cache<Location, Deque<Integer>> VERSIONS = expiring().build();
  private static final Cache<Key, Ranged> RANGED =
      expiring()
          .maximumWeight(Runtime.getRuntime().maxMemory() / 10 / 1024)
          .weigher((Key key, Ranged value) -> heapKibibytes(key.file()))
          .build();

  private final Location location;
  private final Integer version;

  private record Key(Location location, StoredFile<?> file) {}

  private record Mapped(Object reader, Object identity, int lastVersion) {}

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
            .removeIf(
                e -> e.getKey().location.equals(location) && e.getValue().lastVersion == retired);
      }
    }
  }

  /**
   * Returns the reader of a mapping.
   *
   * @param identity what the disk says of the file; if that has changed, it is mapped afresh
   */
  @SuppressWarnings("unchecked") // Equal files have readers of one type.
  <T> T mapped(StoredFile<T> file, Object identity, Supplier<T> map) {
    Mapped mapped =
        MAPPED
            .asMap()
            .compute(
                new Key(location, file),
                (key, old) ->
                    new Mapped(
                        old != null && old.identity.equals(identity) ? old.reader : map.get(),
                        identity,
                        version));
    return (T) mapped.reader;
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
