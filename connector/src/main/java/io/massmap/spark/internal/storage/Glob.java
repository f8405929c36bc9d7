package io.massmap.spark.internal.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;

/**
 * Finds what one of Hadoop's patterns matches. Hadoop's own search fails on any name with a colon
 * that it passes, even one that does not match.
 */
final class Glob {
  private Glob() {}

  /** The pattern must be qualified. */
  static List<FileStatus> matches(FileSystem fileSystem, Path pattern) throws IOException {
    List<FileStatus> matches = new ArrayList<>();
    for (String flat : GlobExpander.expand(pattern.toUri().getPath())) {
      List<String> steps = Arrays.stream(flat.split("/")).filter(step -> !step.isEmpty()).toList();
      follow(fileSystem, new Path(pattern, "/"), steps, matches);
    }
    return matches;
  }

  private static void follow(
      FileSystem fileSystem, Path from, List<String> steps, List<FileStatus> matches)
      throws IOException {
    Path at = from;
    int step = 0;
    for (; step < steps.size() && !new GlobFilter(steps.get(step)).hasPattern(); step++) {
      at = new Path(at, new Path(null, null, steps.get(step).replaceAll("\\\\(.)", "$1")));
    }
    FileStatus[] found;
    try {
      FileStatus status = fileSystem.getFileStatus(at);
      if (step == steps.size()) {
        matches.add(status);
        return;
      }
      found = status.isDirectory() ? fileSystem.listStatus(at) : new FileStatus[0];
    } catch (FileNotFoundException e) {
      return;
    }
    GlobFilter names = new GlobFilter(steps.get(step));
    List<String> rest = steps.subList(step + 1, steps.size());
    for (FileStatus child : found) {
      if (!names.accept(child.getPath())) {
        continue;
      }
      if (rest.isEmpty()) {
        matches.add(child);
      } else if (child.isDirectory()) {
        follow(fileSystem, child.getPath(), rest, matches);
      }
    }
  }
}
