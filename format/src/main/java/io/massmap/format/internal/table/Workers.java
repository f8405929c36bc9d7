package io.massmap.format.internal.table;

import io.massmap.format.internal.store.Folder;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Runs jobs that rewrite some of a table's files: in this process, or on a cluster. */
public interface Workers {
  /** Reads files of one part, and returns those that are to stand for them. */
  interface Job extends Serializable {
    List<PartFile> run(Workplace place) throws IOException;
  }

  /** Returns each job's files, in the order of the jobs. */
  List<List<PartFile>> run(List<Job> jobs) throws IOException;

  /** Runs the jobs in turn, on the caller's thread, and reports what share of them is done. */
  static Workers here(Folder folder, DoubleConsumer progress) {
    return jobs -> {
      List<List<PartFile>> results = new ArrayList<>();
      for (Job job : jobs) {
        try (OpenParts place = new OpenParts(folder)) {
          results.add(job.run(place));
        }
        progress.accept((double) results.size() / jobs.size());
      }
      return results;
    };
  }
}
