package io.massmap.benchmarks.spark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** One small read for each key, by Hadoop's client alone, in a table's parts that are open. */
final class BareReads implements Contender, AutoCloseable {
  private static final int SIZE = 4 << 10;

  /** As many as the connections that the client keeps. Both fewer and more are slower. */
  private final ExecutorService threads = Executors.newFixedThreadPool(16);

  private final List<FSDataInputStream> streams = new ArrayList<>();
  private final List<Callable<Byte>> reads = new ArrayList<>();

  BareReads(FileSystem fileSystem, String table, int count) throws IOException {
    FileStatus[] parts = fileSystem.globStatus(new Path(table, "*.packed"));
    for (FileStatus part : parts) {
      streams.add(fileSystem.open(part.getPath()));
    }
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < count; i++) {
      int part = random.nextInt(parts.length);
      int size = (int) Math.min(SIZE, parts[part].getLen());
      long position = size * random.nextLong(parts[part].getLen() / size);
      reads.add(
          () -> {
            byte[] bytes = new byte[size];
            streams.get(part).readFully(position, bytes);
            return bytes[size - 1];
          });
    }
  }

  @Override
  public String name() {
    return "bare reads";
  }

  @Override
  public Run run() {
    try {
      long start = System.nanoTime();
      long sum = 0;
      for (Future<Byte> read : threads.invokeAll(reads)) {
        sum += read.get();
      }
      return new Run((System.nanoTime() - start) / 1e9, Long.toString(sum));
    } catch (ExecutionException | InterruptedException e) {
      throw new IllegalStateException("A read failed", e);
    }
  }

  @Override
  public void close() throws IOException {
    threads.shutdown();
    for (FSDataInputStream stream : streams) {
      stream.close();
    }
  }
}
