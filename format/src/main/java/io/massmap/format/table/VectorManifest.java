package io.massmap.format.table;

import io.massmap.format.vector.VectorShape;
import java.time.Instant;
import java.util.List;

/**
 * One version of a table of vectors.
 *
 * @param files in the order of their rows
 */
public record VectorManifest(
    long version, Instant committedAt, VectorShape shape, List<VectorPart> files)
    implements TableVersion {
  static final String KIND = "mmap-vector";

  public VectorManifest {
    files = List.copyOf(files);
    if (version < 1 || !files.stream().allMatch(file -> file.shape().equals(shape))) {
      throw new IllegalArgumentException(
          "version " + version + " has parts of another shape, or is no version");
    }
  }

  @Override
  public String kind() {
    return KIND;
  }

  public long rows() {
    return files.stream().mapToLong(VectorPart::rows).sum();
  }
}
