package io.massmap.spark.internal.storage;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ChannelBytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A mapped file, which the tasks of a JVM share. Mapping it reads nothing. */
final class Mapping<T> {
  private static final int MAX_SAMPLES = 32;
  private static final long BYTES_PER_SAMPLE = 64 << 10;

  /** For how long a file that was found in the page cache is taken to stay. */
  private static final long TRUST_NANOS = 200_000_000;

  private static final boolean IS_LINUX = "Linux".equals(System.getProperty("os.name"));

  /** What the disk said of the file. */
  final Identity identity;

  private final ResidentBytes bytes;

  /** Whether the kernel tells which of its pages are in memory. */
  private final boolean isObservable;

  private volatile long trustedUntil = System.nanoTime();
  private volatile boolean wasLoaded;
  private @Nullable T reader;

  /** Whether the last lookups read the mapping, and not ranges. Null before any. */
  private final AtomicReference<@Nullable Boolean> wasUsed = new AtomicReference<>();

  /** The last version of its table that had it. */
  volatile int version;

  /** File metadata, used to detect that a file was replaced. */
  record Identity(Path path, @Nullable Object inode, long size, @Nullable FileTime modified) {
    /** A file that has none cannot be opened either, which is where that is reported. */
    static Identity of(Path path) {
      try {
        BasicFileAttributes disk = Files.readAttributes(path, BasicFileAttributes.class);
        return new Identity(path, disk.fileKey(), disk.size(), disk.lastModifiedTime());
      } catch (IOException e) {
        return new Identity(path, null, Long.MAX_VALUE, null);
      }
    }
  }

  Mapping(Identity identity, ResidentBytes bytes) {
    this.identity = identity;
    this.bytes = bytes;
    this.isObservable = IS_LINUX && Files.isWritable(identity.path);
  }

  synchronized T reader(Function<Bytes, T> open) {
    if (reader == null) {
      reader = open.apply(bytes);
    }
    return reader;
  }

  /**
   * Whether nine tenths of it are in the page cache, by a sample.
   *
   * @param fits whether the page cache is large enough to have kept it
   */
  boolean isWarm(boolean fits) {
    if (!isObservable) {
      return wasLoaded && fits;
    }
    if (System.nanoTime() - trustedUntil < 0) {
      return true;
    }
    long samples =
        Math.min(MAX_SAMPLES, (bytes.length() + BYTES_PER_SAMPLE - 1) / BYTES_PER_SAMPLE);
    long spare = samples / 10;
    for (long i = 0; i < samples; i++) {
      if (!bytes.isInMemory((2 * i + 1) * bytes.length() / (2 * samples)) && spare-- == 0) {
        return false;
      }
    }
    trustedUntil = System.nanoTime() + TRUST_NANOS;
    return true;
  }

  /** Reads it into the page cache in order, which is several times as fast as by page faults. */
  synchronized void load() {
    if (isWarm(true)) {
      return;
    }
    try (Bytes file = ChannelBytes.open(identity.path)) {
      file.stream(0, bytes.length(), (buffer, length) -> {});
      wasLoaded = true;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + identity.path, e);
    }
  }

  /** Records whether lookups read the mapping, and returns whether that is a change. */
  boolean noteUse(boolean isUsed) {
    return Objects.equals(wasUsed.getAndSet(isUsed), !isUsed);
  }

  /** Another file under the same name leaves the mapped one whole. */
  boolean isCut() {
    Identity now = Identity.of(identity.path);
    return Objects.equals(now.inode, identity.inode) && now.size < bytes.length();
  }
}
