package io.massmap.spark.internal.write;

import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.Workers;
import io.massmap.format.internal.table.Workplace;
import io.massmap.spark.internal.option.ReadSettings;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.storage.OpenFiles;
import io.massmap.spark.internal.storage.ReadMetric;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Runs each job as a task, with no shuffle. */
public final class SparkWorkers implements Workers {
  private final SparkSession spark;
  private final Task task;

  private record Result(List<PartFile> files) implements Serializable {}

  public SparkWorkers(SparkSession spark, Location location) {
    this.spark = spark;
    this.task = new Task(location, location.settings(spark).forReading());
  }

  @Override
  public List<List<PartFile>> run(List<Job> jobs) throws IOException {
    List<byte[]> serialized = new ArrayList<>();
    for (Job job : jobs) {
      serialized.add(TaskResults.toBytes(job));
    }
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(serialized, serialized.size())
        .map(task)
        .collect()
        .stream()
        .map(bytes -> TaskResults.fromBytes(bytes, Result.class).files)
        .toList();
  }

  private record Task(Location location, ReadSettings settings)
      implements org.apache.spark.api.java.function.Function<byte[], byte[]> {
    @Override
    public byte[] call(byte[] job) throws IOException {
      List<PartFile> written = new ArrayList<>();
      try (OpenFiles files = new OpenFiles(location, 0, settings)) {
        files.guard(
            () -> {
              try {
                return written.addAll(
                    TaskResults.fromBytes(job, Job.class).run(new Executor(files)));
              } catch (IOException e) {
                throw new UncheckedIOException("Cannot rewrite a part of " + location, e);
              }
            });
      }
      written.forEach(file -> OutputMetrics.add(file.rows(), file.length()));
      return TaskResults.toBytes(new Result(written));
    }
  }

  private record Executor(OpenFiles open) implements Workplace, PartOpener {
    @Override
    public Folder folder() {
      return open.folder();
    }

    @Override
    public PartOpener files() {
      return this;
    }

    /** A job reads all of a file that it scans. */
    @Override
    public <T> T forScan(StoredFile<T> file) {
      open.counts().add(ReadMetric.BYTES_READ, file.length());
      return open.forScan(file);
    }

    @Override
    public <T> T forLookups(StoredFile<T> file) {
      return open.forLookups(file);
    }

    @Override
    public SortSpace newSpace() {
      return TaskResources.newSpace(TaskContext.getPartitionId());
    }
  }
}
