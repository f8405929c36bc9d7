package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.part.Probes;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds every entry for a batch of probes, in one file or several. It allocates nothing per key,
 * and its memory is bounded however many entries a key has. For one thread.
 *
 * <p>The work goes in stages over the whole batch (hash, locate, read, compare), so that the cache
 * misses of different keys overlap.
 */
public final class Lookup implements EntryStream {
  private static final int WINDOW = 1 << 20;

  /** A span longer than this is streamed, so that a caller who wants one entry can stop early. */
  static final int MAX_GATHERED_SPAN = 32 << 10;

  private final KeySpans spans;

  private Probes probes = new Probes();
  private long bytesRead;
  private boolean wantsOneEntry;

  /** Holds the spans of the probes in {@code [probe, windowEnd)}, back to back from {@code at}. */
  private byte[] window = new byte[0];

  /** Where in the window each key's span ends. */
  private int[] spanEnds = new int[0];

  private int probe;
  private int windowEnd;
  private int at;
  private @Nullable EntryReader stream;

  /** {@code files} gives files by their numbers, as {@link GroupFiles} describes. */
  public Lookup(int count, IntFunction<@Nullable MassMap> files) {
    this.spans = new KeySpans(count, files);
  }

  /** Begins a batch, which must not change until its last entry has been taken. */
  public void start(Probes batch) {
    probes = batch;
    probe = 0;
    windowEnd = 0;
    stream = null;
    if (spanEnds.length < probes.size) {
      spanEnds = new int[2 * probes.size];
    }
    spans.locate(probes);
  }

  @Override
  public boolean next(Entries found) {
    found.reset(window);
    while (found.size() == 0 && probe < probes.size) {
      if (stream != null) {
        matchStream(stream, found);
      } else if (probe < windowEnd) {
        matchWindow(found);
      } else if (spans.length(probe) > MAX_GATHERED_SPAN) {
        stream = EntryReader.ofSpan(spans.bytes(probe), spans.offset(probe), spans.length(probe));
      } else {
        fillWindow();
      }
    }
    return found.size() > 0;
  }

  /** Spares the work of finding more entries for a probe. Some may still come. */
  public void skipRestOf(int number) {
    if (number == probe) {
      at = spanEnds[probe];
      stream = null;
      probe++;
    }
  }

  @Override
  public long bytesRead() {
    return bytesRead;
  }

  /** Lets the search of a bucket end at a key's first entry. More may still come. */
  Lookup wantingOneEntry() {
    wantsOneEntry = true;
    return this;
  }

  private void fillWindow() {
    int size = 0;
    int end = probe;
    for (; end < probes.size && size < WINDOW && spans.length(end) <= MAX_GATHERED_SPAN; end++) {
      spans.setTarget(end, size);
      size += (int) spans.length(end);
      spanEnds[end] = size;
    }
    if (window.length < size) {
      window = new byte[size + size / 2];
    }
    spans.read(probe, end, window);
    windowEnd = end;
    at = 0;
    bytesRead += size;
  }

  private void matchWindow(Entries found) {
    found.reset(window);
    if (spans.areSingleEntries()) {
      matchSingleEntries(found);
      return;
    }
    while (probe < windowEnd && !found.isFull()) {
      int spanEnd = spanEnds[probe];
      if (at < spanEnd) {
        int entryEnd = endOfEntry(spanEnd);
        int valueStart = probes.keys.match(probes.keyNumbers[probe], window, at + 1, entryEnd);
        if (valueStart != KeyBatch.NO_MATCH) {
          found.add(at, valueStart, entryEnd, probe);
        }
        at = wantsOneEntry && valueStart != KeyBatch.NO_MATCH ? spanEnd : entryEnd;
      }
      if (at == spanEnd) {
        probe++;
      }
    }
  }

  private int endOfEntry(int spanEnd) {
    try {
      return Entries.endOf(window, at, spanEnd);
    } catch (MessagePackException e) {
      throw Entries.damage(spans.bytes(probe), spans.offset(probe), e);
    }
  }

  /** The usual case, in which no entry has to be parsed to find its end. */
  private void matchSingleEntries(Entries found) {
    int end = Math.min(windowEnd, probe + found.capacity());
    KeyBatch keys = probes.keys;
    int[] keyNumbers = probes.keyNumbers;
    int start = at;
    for (int next = probe; next < end; next++) {
      int valueStart = keys.match(keyNumbers[next], window, start + 1, spanEnds[next]);
      if (valueStart != KeyBatch.NO_MATCH) {
        found.add(start, valueStart, spanEnds[next], next);
      }
      start = spanEnds[next];
    }
    probe = end;
    at = start;
  }

  private void matchStream(EntryReader reader, Entries found) {
    long before = reader.bytesRead();
    if (reader.next(found)) {
      found.retain(probes.keys, probes.keyNumbers[probe], probe);
    } else {
      skipRestOf(probe);
    }
    bytesRead += reader.bytesRead() - before;
  }
}
