package io.massmap.format.internal.part.rowwise;

import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.Limits;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import org.jspecify.annotations.Nullable;

/** Reads the entries in a range of a file, in order, through a window. For one thread. */
public final class EntryReader implements EntryStream {
  private static final int WINDOW = 128 << 10;

  private final Bytes bytes;
  private final long end;
  private final long size;

  /** Null for a span, which lies within one bucket and so holds no bucket's header. */
  private final @Nullable Directory directory;

  private long unread;
  private int nextBucket;
  private long leftInBucket;
  private byte[] window;
  private int at;
  private int filled;

  private EntryReader(Bytes bytes, long start, long size, @Nullable Directory directory) {
    bytes.checkRange(start, size);
    this.bytes = bytes;
    this.unread = start;
    this.size = size;
    this.end = start + size;
    this.directory = directory;
    boolean streams = directory != null && !bytes.isResident();
    this.window = new byte[(int) Math.min(streams ? Bytes.STREAM_BUFFER_SIZE : WINDOW, size)];
  }

  static EntryReader ofSpan(Bytes bytes, long offset, long length) {
    return new EntryReader(bytes, offset, length, null);
  }

  static EntryReader ofBuckets(Bytes bytes, Directory directory, int from, int to) {
    long start = directory.offset(from);
    EntryReader reader = new EntryReader(bytes, start, directory.offset(to) - start, directory);
    reader.nextBucket = from;
    return reader;
  }

  @Override
  public boolean next(Entries entries) {
    try {
      do {
        entries.reset(window);
        take(entries);
      } while (entries.size() == 0 && refill());
      return entries.size() > 0;
    } catch (MessagePackException e) {
      throw Entries.damage(bytes, position(), e);
    }
  }

  @Override
  public long bytesRead() {
    return size - (end - unread);
  }

  private void take(Entries entries) {
    while (!entries.isFull() && at < filled) {
      if (directory != null && leftInBucket == 0 && !enterBucket(directory)) {
        return;
      }
      int limit = directory == null ? filled : endOfBucketInWindow(directory);
      int keyEnd = Entries.endOfKey(window, at, limit);
      int entryEnd = Entries.endOfValue(window, keyEnd, limit);
      if (entryEnd == MessagePackReader.INCOMPLETE) {
        if (limit < filled) {
          throw new MessagePackException("an entry runs past the end of its bucket");
        }
        return;
      }
      entries.add(at, keyEnd, entryEnd, nextBucket - 1);
      at = entryEnd;
      leftInBucket--;
    }
  }

  /** Without this bound a false length would pull all the following buckets into the window. */
  private int endOfBucketInWindow(Directory directory) {
    return (int) Math.min(filled, filled + directory.offset(nextBucket) - unread);
  }

  /** Steps over the next bucket's header, or returns false if it is not all in the window yet. */
  private boolean enterBucket(Directory directory) {
    if (position() != directory.offset(nextBucket)) {
      throw new MessagePackException("a bucket does not end where the directory says");
    }
    while (directory.entries(nextBucket, nextBucket + 1) == 0) {
      nextBucket++;
    }
    long count = directory.entries(nextBucket, nextBucket + 1);
    if (MessagePackWriter.arrayHeaderSize(count) > filled - at) {
      return false;
    }
    at += MessagePackWriter.arrayHeaderSize(count);
    leftInBucket = count;
    nextBucket++;
    return true;
  }

  private boolean refill() {
    int kept = filled - at;
    if (kept > Limits.MAX_ENTRY_SIZE) {
      throw new UnsupportedFormatException(
          "%s has an entry of over %d MiB near byte %d, which is the limit. Split its value."
              .formatted(bytes.name(), Limits.MAX_ENTRY_SIZE >> 20, position()));
    }
    if (unread == end) {
      if (kept > 0 || leftInBucket > 0) {
        throw new MessagePackException("an entry runs past the end of its bucket");
      }
      return false;
    }
    byte[] target = window;
    if (kept == window.length) {
      target =
          new byte[(int) Math.min(Limits.MAX_ENTRY_SIZE + 1L, kept + Math.min(kept, end - unread))];
    }
    System.arraycopy(window, at, target, 0, kept);
    int length = (int) Math.min(target.length - kept, end - unread);
    bytes.read(unread, target, kept, length);
    window = target;
    unread += length;
    filled = kept + length;
    at = 0;
    return true;
  }

  /** Where in the file a byte of the last batch of entries lies. */
  long positionOf(int inWindow) {
    return unread - (filled - inWindow);
  }

  private long position() {
    return positionOf(at);
  }
}
