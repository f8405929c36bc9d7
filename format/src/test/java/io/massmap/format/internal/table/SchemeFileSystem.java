package io.massmap.format.internal.table;

import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.HadoopFolder;
import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local disk under a scheme of its own, so that it is reached through Hadoop. It would write
 * {@code .crc} files if allowed to, and it renames as HDFS does.
 */
public final class SchemeFileSystem extends ChecksumFileSystem {
  private static final URI ROOT = URI.create("scheme:///");

  public SchemeFileSystem() {
    super(new Disk());
  }

  public static Folder folder(java.nio.file.Path local) throws IOException {
    Configuration configuration = new Configuration(false);
    configuration.setClass("fs.scheme.impl", SchemeFileSystem.class, FileSystem.class);
    return HadoopFolder.of(new Path("scheme", null, local.toString()), configuration);
  }

  private static final class Disk extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return ROOT;
    }

    @Override
    public synchronized boolean rename(Path from, Path to) throws IOException {
      return !exists(to) && super.rename(from, to);
    }

    /** Without Hadoop's native library, each call would start a process. */
    @Override
    public void setPermission(Path path, FsPermission permission) {}
  }
}
