package io.massmap.spark;

import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Hadoop's local file system, checksum files included, but with no permissions. Without its native
 * library, Hadoop starts a {@code chmod} process for each file, which would dominate the tests.
 */
public final class PlainLocalFileSystem extends LocalFileSystem {
  public PlainLocalFileSystem() {
    super(
        new RawLocalFileSystem() {
          @Override
          public void setPermission(org.apache.hadoop.fs.Path path, FsPermission permission) {}
        });
  }
}
