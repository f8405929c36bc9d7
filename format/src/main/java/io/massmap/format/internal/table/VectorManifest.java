package io.massmap.format.internal.table;

import io.massmap.format.internal.vector.VectorShape;
import java.util.List;

/**
 * The manifest of a table of vectors.
 *
 * @param files in the order of their rows
 */
public record VectorManifest(Commit commit, VectorShape shape, List<VectorPart> files)
    implements Manifest {
  static final String KIND = "mmap-vector";

  public VectorManifest {
    files = List.copyOf(files);
    if (!files.stream().allMatch(file -> file.shape().equals(shape))) {
      throw new IllegalArgumentException(
          "version " + commit.version() + " has parts of another shape");
    }
  }

  @Override
  public VectorManifest withCommit(Commit other) {
    return new VectorManifest(other, shape, files);
  }

  @Override
  public String kind() {
    return KIND;
  }

  @Override
  public List<String> fileNames() {
    return files.stream().flatMap(file -> file.names().stream()).toList();
  }

  @Override
  public long rows() {
    return files.stream().mapToLong(VectorPart::rows).sum();
  }

  @Override
  public int depth() {
    return Math.min(1, files.size());
  }
}
