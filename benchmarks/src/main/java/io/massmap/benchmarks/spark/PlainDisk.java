package io.massmap.benchmarks.spark;

import java.net.URI;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local disk, for a stream's checkpoint. Without Hadoop's native library, which a cluster has,
 * the usual one starts several processes for each file, and those take most of a micro-batch.
 */
public final class PlainDisk extends RawLocalFileSystem {
  static final String SCHEME = "plain";

  @Override
  public URI getUri() {
    return URI.create(SCHEME + ":///");
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
