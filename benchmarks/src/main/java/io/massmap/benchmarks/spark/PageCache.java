package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.run.DataFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** Eviction of chosen files from Linux's page cache, which needs GNU dd but no privileges. */
final class PageCache {

  /** Checksum files and unused metadata are evicted too, but need not be read again. */
  private static final double LEAST_SHARE_READ = 0.8;

  private PageCache() {}

  /** Evicts the folders, runs work that reads them, and checks that it did go to the disk. */
  static <T> T without(List<Path> folders, Supplier<T> work) {
    long evicted = folders.stream().mapToLong(PageCache::evictAll).sum();
    long before = bytesReadFromDisk();
    T result = work.get();
    long read = bytesReadFromDisk() - before;
    if (read < evicted * LEAST_SHARE_READ) {
      throw new IllegalStateException(
          "Only %d of the %d bytes in %s came from a disk. Put --data on a local disk."
              .formatted(read, evicted, folders));
    }
    return result;
  }

  /** Evicts a folder's files, and returns their size. */
  static long evictAll(Path folder) {
    try {
      long evicted = 0;
      for (Path file : DataFolder.files(folder)) {
        evict(file);
        evicted += Files.size(file);
      }
      return evicted;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot evict " + folder, e);
    }
  }

  /** Dirty pages cannot be dropped, hence the sync. */
  private static void evict(Path file) throws IOException {
    List<String> command =
        List.of(
            "dd",
            "of=" + file,
            "oflag=nocache",
            "conv=notrunc,fdatasync",
            "count=0",
            "status=none");
    int status = new ProcessBuilder(command).inheritIO().start().onExit().join().exitValue();
    if (status != 0) {
      throw new IOException(command + " exited with " + status);
    }
  }

  /** What this process has read, as the kernel counts it. */
  static long bytesReadFromDisk() {
    return number("/proc/self/io", "read_bytes:");
  }

  /** The memory that is free or holds files. */
  static long available() {
    return number("/proc/meminfo", "MemAvailable:") << 10;
  }

  private static long number(String file, String label) {
    try {
      return Files.readAllLines(Path.of(file)).stream()
          .filter(line -> line.startsWith(label))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + file + ", which this part needs", e);
    }
  }
}
