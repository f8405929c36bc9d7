package io.massmap.spark.internal.cache;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The other loads of a table that were equal to one when either was cached. Spark keeps a single
 * entry for them, so a refresh has to reach them all. Safe to share between threads.
 */
public final class EqualLoads {
  private final List<WeakReference<Reloadable>> others = new ArrayList<>();

  /** Spark must have found the two loads equal, which is the only sign that they share an entry. */
  public static void linkIfCaching(Reloadable one, Reloadable other) {
    if (CachedTables.isCaching()) {
      one.equalLoads().add(other);
      other.equalLoads().add(one);
    }
  }

  synchronized List<Reloadable> list() {
    return others.stream().flatMap(load -> Stream.ofNullable(load.get())).toList();
  }

  private synchronized void add(Reloadable load) {
    others.removeIf(known -> known.refersTo(null) || known.refersTo(load));
    others.add(new WeakReference<>(load));
  }
}
