package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.KeyBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** Looks each key up in several places, any of which may have it, and merges what they find. */
final class MergedLookup implements BatchLookup {
  private static final int WINDOW = 1 << 20;
  private static final int ENTRIES_PER_SOURCE = 256;

  private final List<Source> sources = new ArrayList<>();
  private final PriorityQueue<Source> pending =
      new PriorityQueue<>(
          Comparator.comparingInt(Source::keyNumber).thenComparingInt(s -> s.order));
  private byte[] window = new byte[1 << 12];

  private static final class Source {
    private final BatchLookup lookup;
    private final int order;
    private final Entries entries = new Entries(ENTRIES_PER_SOURCE);
    private int entry;

    Source(BatchLookup lookup, int order) {
      this.lookup = lookup;
      this.order = order;
    }

    int keyNumber() {
      return entries.keyNumber(entry);
    }

    boolean refill() {
      entry = 0;
      return lookup.next(entries);
    }
  }

  MergedLookup(List<? extends BatchLookup> lookups) {
    lookups.forEach(lookup -> sources.add(new Source(lookup, sources.size())));
  }

  @Override
  public void start(KeyBatch keys) {
    pending.clear();
    for (Source source : sources) {
      source.lookup.start(keys);
      if (source.refill()) {
        pending.add(source);
      }
    }
  }

  @Override
  public boolean next(Entries found) {
    found.reset(window);
    int used = 0;
    while (!pending.isEmpty() && !found.isFull()) {
      Source source = pending.element();
      Entries entries = source.entries;
      int start = entries.keyStart(source.entry) - 1;
      int size = entries.end(source.entry) - start;
      if (size > window.length - used) {
        if (used > 0 && window.length >= WINDOW) {
          break;
        }
        window = Arrays.copyOf(window, Math.max(used + size, 2 * window.length));
        found.moveTo(window);
      }
      System.arraycopy(entries.data(), start, window, used, size);
      found.add(
          used, used + entries.valueStart(source.entry) - start, used + size, source.keyNumber());
      used += size;
      pending.remove();
      if (++source.entry < entries.size() || source.refill()) {
        pending.add(source);
      }
    }
    return found.size() > 0;
  }

  @Override
  public void skipRestOf(int keyNumber) {
    pending.forEach(source -> source.lookup.skipRestOf(keyNumber));
  }

  @Override
  public long bytesRead() {
    return sources.stream().mapToLong(source -> source.lookup.bytesRead()).sum();
  }
}
