package io.massmap.format.internal.store;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The locks by which all the JVMs on a host share one cache. They are ranges of one empty file, so
 * the kernel releases them when their process dies.
 *
 * <p>Each digest has a region. Its first byte is held while the file is fetched. A reader pins the
 * file by holding any other byte, and whoever can hold the whole region may evict it. No lock is
 * shared, because one JVM may have loaded this class twice, and Java refuses to overlap its locks.
 */
final class CacheLocks {
  private static final int REGION_BITS = 22;
  private static final int REGION_DIGITS = 10;
  private static final long ACCOUNTS = 1L << (REGION_BITS + 4 * REGION_DIGITS);
  private static final int POLL_MILLIS = 5;

  /** Closing any descriptor of a file drops all of a process's locks on it, so this stays open. */
  private final FileChannel channel;

  private final Map<String, Pin> pins = new HashMap<>();

  /** A lock that is held. */
  interface Held extends AutoCloseable {
    @Override
    void close();
  }

  private static final class Pin {
    private final Held lock;
    private int holders;

    Pin(Held lock) {
      this.lock = lock;
    }
  }

  CacheLocks(Path file) throws IOException {
    channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    // The hook keeps the collector from closing the channel when a class loader is dropped.
    Runtime.getRuntime()
        .addShutdownHook(new Thread(null, channel::isOpen, "massmap-cache", 0, false));
  }

  /** The right to add up the files and to make room among them. */
  Held accounts(Duration patience) throws IOException {
    return await(() -> ACCOUNTS, patience);
  }

  /** The right to write a file. */
  Held fetching(String digest, Duration patience) throws IOException {
    return await(() -> regionOf(digest), patience);
  }

  /** Keeps a file, present or to come, from being evicted. */
  Held pin(String digest, Duration patience) throws IOException {
    if (!joinPin(digest, null)) {
      LongSupplier anyByte =
          () -> regionOf(digest) + ThreadLocalRandom.current().nextInt(1, 1 << REGION_BITS);
      joinPin(digest, await(anyByte, patience));
    }
    return () -> leavePin(digest);
  }

  /** The right to delete a file, or null if it is being read or fetched. */
  @Nullable Held tryEvicting(String digest) throws IOException {
    return tryLock(regionOf(digest), 1L << REGION_BITS);
  }

  /** Joins this JVM's pin, which {@code offered} becomes if there is none. */
  private synchronized boolean joinPin(String digest, @Nullable Held offered) {
    Pin pin = pins.get(digest);
    if (offered != null && pin == null) {
      pin = new Pin(offered);
      pins.put(digest, pin);
    } else if (offered != null) {
      offered.close();
    }
    return pin != null && ++pin.holders > 0;
  }

  private synchronized void leavePin(String digest) {
    Pin pin = Objects.requireNonNull(pins.get(digest));
    if (--pin.holders == 0) {
      pins.remove(digest);
      pin.lock.close();
    }
  }

  /** Polls, because interrupting a thread that waits for a lock would close the channel. */
  private Held await(LongSupplier position, Duration patience) throws IOException {
    long deadline = System.nanoTime() + patience.toNanos();
    for (Held held = tryLock(position.getAsLong(), 1); ; held = tryLock(position.getAsLong(), 1)) {
      if (held != null) {
        return held;
      }
      if (System.nanoTime() - deadline > 0) {
        throw new IOException("another reader has held a lock for " + patience.toSeconds() + " s");
      }
      try {
        Thread.sleep(POLL_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }
  }

  private @Nullable Held tryLock(long position, long size) throws IOException {
    FileLock lock;
    try {
      lock = channel.tryLock(position, size, false);
    } catch (OverlappingFileLockException e) {
      return null;
    }
    return lock == null ? null : () -> release(lock);
  }

  private static void release(FileLock lock) {
    try {
      lock.release();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot release a lock of the cache", e);
    }
  }

  private static long regionOf(String digest) {
    return HexFormat.fromHexDigitsToLong(digest, 0, REGION_DIGITS) << REGION_BITS;
  }
}
