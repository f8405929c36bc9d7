package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.run.DataFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** Takes chosen files out of Linux's page cache, which needs GNU dd but no privileges. */
final class PageCache {
  private static final String READ_BYTES = "read_bytes:";

  /** Checksum files and unused metadata are evicted too, but need not be read again. */
  private static final double LEAST_SHARE_READ = 0.8;

  private PageCache() {}

  /** Evicts the folders, runs work that reads them, and checks that it did go to the disk. */
  static <T> T without(List<Path> folders, Supplier<T> work) {
    try {
      long evicted = 0;
      for (Path folder : folders) {
        for (Path file : DataFolder.files(folder)) {
          evict(file);
          evicted += Files.size(file);
        }
      }
      long before = bytesReadFromDisk();
      T result = work.get();
      long read = bytesReadFromDisk() - before;
      if (read < evicted * LEAST_SHARE_READ) {
        throw new IllegalStateException(
            "Only %d of the %d bytes in %s came from a disk. Put --data on a local disk."
                .formatted(read, evicted, folders));
      }
      return result;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot evict " + folders, e);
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

  private static long bytesReadFromDisk() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/io")).stream()
        .filter(line -> line.startsWith(READ_BYTES))
        .mapToLong(line -> Long.parseLong(line.substring(READ_BYTES.length()).strip()))
        .sum();
  }
}
