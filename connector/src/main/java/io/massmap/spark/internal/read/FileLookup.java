package io.massmap.spark.internal.read;

import io.massmap.spark.internal.lookup.RowLookup;
import io.massmap.spark.internal.storage.OpenFiles;
import io.massmap.spark.internal.storage.ReadCounts;

/** A lookup in a task's open files, whose faults it reports and which it closes. */
public abstract class FileLookup implements RowLookup {
  protected final OpenFiles files;

  protected FileLookup(OpenFiles files) {
    this.files = files;
  }

  /** Does the work of {@link #start}. */
  protected abstract void locate();

  /** Does the work of {@link #next}. */
  protected abstract boolean readRows();

  @Override
  public final void start() {
    files.guard(
        () -> {
          locate();
          return true;
        });
  }

  @Override
  public final boolean next() {
    return files.guard(this::readRows);
  }

  @Override
  public final ReadCounts counts() {
    return files.counts();
  }

  @Override
  public final void close() {
    files.close();
  }
}
