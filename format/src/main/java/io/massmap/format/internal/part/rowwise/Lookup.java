package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.MessagePackException;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds every entry for a batch of keys, in one file or across the parts of a table. It allocates
 * nothing per key, and its memory is bounded however many entries a key has. For one thread.
 *
 * <p>The work goes in stages over the whole batch (hash, locate, read, compare), so that the cache
 * misses of different keys overlap.
 */
public final class Lookup implements BatchLookup {
  private static final int WINDOW = 1 << 20;

  /** A span longer than this is streamed, so that a caller who wants one entry can stop early. */
  static final int MAX_GATHERED_SPAN = 32 << 10;

  private final KeySpans spans;

  private KeyBatch keys = new EncodedKeys();
  private long bytesRead;
  private boolean wantsOneEntry;

  /** Holds the spans of the keys in {@code [key, windowEnd)}, back to back from {@code at}. */
  private byte[] window = new byte[0];

  /** Where in the window each key's span ends. */
  private int[] spanEnds = new int[0];

  private int key;
  private int windowEnd;
  private int at;
  private @Nullable EntryReader stream;

  /**
   * Creates a lookup over files to which keys were routed by {@link KeyHasher}.
   *
   * @param files gives the file of a part, or null if the part is empty. It is asked for several
   *     parts at once, from other threads. For a file that is not resident it is asked again in
   *     each batch, and may then give a mapped copy.
   */
  public Lookup(KeyType type, KeyHash hash, int parts, IntFunction<@Nullable MassMap> files) {
    this(new KeyHasher(type, hash, parts), parts, files);
  }

  /** The same, for batches that may give their keys other parts than the hasher does. */
  public Lookup(KeyHasher hasher, int parts, IntFunction<@Nullable MassMap> files) {
    this.spans = new KeySpans(hasher, parts, files);
  }

  @Override
  public void start(KeyBatch keys) {
    this.keys = keys;
    key = 0;
    windowEnd = 0;
    stream = null;
    if (spanEnds.length < keys.size()) {
      spanEnds = new int[2 * keys.size()];
    }
    spans.locate(keys);
  }

  @Override
  public boolean next(Entries found) {
    found.reset(window);
    while (found.size() == 0 && key < keys.size()) {
      if (stream != null) {
        matchStream(stream, found);
      } else if (key < windowEnd) {
        matchWindow(found);
      } else if (spans.length(key) > MAX_GATHERED_SPAN) {
        stream = EntryReader.ofSpan(spans.bytes(key), spans.offset(key), spans.length(key));
      } else {
        fillWindow();
      }
    }
    return found.size() > 0;
  }

  @Override
  public void skipRestOf(int keyNumber) {
    if (keyNumber == key) {
      at = spanEnds[key];
      stream = null;
      key++;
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

  /** See {@link KeySpans#residentFile}. */
  @Nullable MassMap residentFile(int part) {
    return spans.residentFile(part);
  }

  private void fillWindow() {
    int size = 0;
    int end = key;
    for (; end < keys.size() && size < WINDOW && spans.length(end) <= MAX_GATHERED_SPAN; end++) {
      spans.setTarget(end, size);
      size += (int) spans.length(end);
      spanEnds[end] = size;
    }
    if (window.length < size) {
      window = new byte[size + size / 2];
    }
    spans.read(key, end, window);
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
    while (key < windowEnd && !found.isFull()) {
      int spanEnd = spanEnds[key];
      if (at < spanEnd) {
        int entryEnd = endOfEntry(spanEnd);
        int valueStart = keys.match(key, window, at + 1, entryEnd);
        if (valueStart != KeyBatch.NO_MATCH) {
          found.add(at, valueStart, entryEnd, key);
        }
        at = wantsOneEntry && valueStart != KeyBatch.NO_MATCH ? spanEnd : entryEnd;
      }
      if (at == spanEnd) {
        key++;
      }
    }
  }

  private int endOfEntry(int spanEnd) {
    try {
      return Entries.endOf(window, at, spanEnd);
    } catch (MessagePackException e) {
      throw Entries.damage(spans.bytes(key), spans.offset(key), e);
    }
  }

  /** The usual case, in which no entry has to be parsed to find its end. */
  private void matchSingleEntries(Entries found) {
    int end = Math.min(windowEnd, key + found.capacity());
    int start = at;
    for (int next = key; next < end; next++) {
      int valueStart = keys.match(next, window, start + 1, spanEnds[next]);
      if (valueStart != KeyBatch.NO_MATCH) {
        found.add(start, valueStart, spanEnds[next], next);
      }
      start = spanEnds[next];
    }
    key = end;
    at = start;
  }

  private void matchStream(EntryReader reader, Entries found) {
    long before = reader.bytesRead();
    if (reader.next(found)) {
      found.retain(keys, key);
    } else {
      skipRestOf(key);
    }
    bytesRead += reader.bytesRead() - before;
  }
}
