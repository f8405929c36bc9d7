package io.massmap.spark.internal.write;

import io.massmap.format.internal.StorageException;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.format.internal.table.JobResources;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.Workers;
import io.massmap.spark.internal.option.ReadSettings;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.storage.OpenFiles;
import io.massmap.spark.internal.storage.ReadMetric;
import io.massmap.spark.internal.write.task.OutputMetrics;
import io.massmap.spark.internal.write.task.TaskResources;
import io.massmap.spark.internal.write.task.TaskResults;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.Task;
import org.apache.spark.sql.SparkSession;

/** Runs each task as one of Spark's, with no shuffle. */
public final class SparkWorkers implements Workers {
  private final SparkSession spark;
  private final Runner runner;

  private record Result(Object value) implements Serializable {}

  public SparkWorkers(SparkSession spark, Location location) {
    this.spark = spark;
    this.runner = new Runner(location, location.settings(spark).forReading());
  }

  @Override
  @SuppressWarnings("unchecked") // Each result is that of its task.
  public <T> List<T> run(List<? extends Task<T>> tasks) throws IOException {
    if (tasks.isEmpty()) {
      return List.of();
    }
    List<byte[]> serialized = new ArrayList<>();
    for (Task<T> task : tasks) {
      serialized.add(TaskResults.toBytes(task));
    }
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(serialized, serialized.size())
        .map(runner)
        .collect()
        .stream()
        .map(bytes -> (T) TaskResults.fromBytes(bytes, Result.class).value)
        .toList();
  }

  private record Runner(Location location, ReadSettings settings)
      implements org.apache.spark.api.java.function.Function<byte[], byte[]> {
    @Override
    public byte[] call(byte[] serialized) throws IOException {
      Task<?> task = TaskResults.fromBytes(serialized, Task.class);
      List<Object> result = new ArrayList<>();
      try (OpenFiles files = new OpenFiles(location, 0, settings)) {
        files.guard(
            () -> {
              try {
                return result.add(run(task, new Executor(files)));
              } catch (IOException e) {
                throw new StorageException("Cannot work on a part of " + location, e);
              }
            });
      }
      return TaskResults.toBytes(new Result(result.get(0)));
    }

    private static Object run(Task<?> task, JobResources resources) throws IOException {
      if (!(task instanceof Job job)) {
        return task.run(resources);
      }
      List<PartFile> written = job.run(resources);
      written.forEach(file -> OutputMetrics.add(file.rows(), file.length()));
      return written;
    }
  }

  private record Executor(OpenFiles open) implements JobResources, PartOpener {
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
