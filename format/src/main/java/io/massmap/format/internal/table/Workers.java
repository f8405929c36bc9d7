package io.massmap.format.internal.table;

import io.massmap.format.internal.store.Folder;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Runs work on some of a table's files: in this process, or on a cluster. */
public interface Workers {
  /** Reads files of one part, and returns something that can be serialized. */
  interface Task<T> extends Serializable {
    T run(JobResources resources) throws IOException;
  }

  /** Returns the files that are to stand for those that it has read. */
  interface Job extends Task<List<PartFile>> {}

  /** Returns the results in the order of the tasks. */
  <T> List<T> run(List<? extends Task<T>> tasks) throws IOException;

  /** Runs the tasks in turn, on the caller's thread, and reports what share of them is done. */
  static Workers here(Folder folder, DoubleConsumer progress) {
    return new Workers() {
      @Override
      public <T> List<T> run(List<? extends Task<T>> tasks) throws IOException {
        List<T> results = new ArrayList<>();
        for (Task<T> task : tasks) {
          try (OpenParts resources = new OpenParts(folder)) {
            results.add(task.run(resources));
          }
          progress.accept((double) results.size() / tasks.size());
        }
        return results;
      }
    };
  }
}
