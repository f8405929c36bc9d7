package io.massmap.spark;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** The local disk under the scheme {@code remote:}, for those whose settings have its secret. */
public final class RemoteFileSystem extends RawLocalFileSystem {
  static final String SECRET = "open-sesame";

  /** Hadoop's names are case-sensitive, and Spark's options are not. */
  private static final String SECRET_SETTING = "fs.remote.accessSecret";

  static final Map<String, String> SETTINGS =
      Map.of(
          "fs.remote.impl",
          RemoteFileSystem.class.getName(),
          "fs.remote.impl.disable.cache",
          "true",
          SECRET_SETTING,
          SECRET);

  /** Called before each step that changes something, and may fail it. */
  static volatile Steps steps = step -> {};

  /** Sees the steps of a write. */
  interface Steps {
    void reach(String step) throws IOException;
  }

  static final AtomicInteger PARTS_OPENED = new AtomicInteger();

  @Override
  public void initialize(URI uri, Configuration configuration) throws IOException {
    if (!SECRET.equals(configuration.get(SECRET_SETTING))) {
      throw new IOException(SECRET_SETTING + " did not arrive");
    }
    super.initialize(uri, configuration);
  }

  @Override
  public URI getUri() {
    return URI.create("remote:///");
  }

  @Override
  public String getScheme() {
    return "remote";
  }

  @Override
  public FSDataInputStream open(org.apache.hadoop.fs.Path path, int bufferSize) throws IOException {
    if (path.getName().matches(".*\\.(massmap|packed)")) {
      PARTS_OPENED.incrementAndGet();
    }
    return super.open(path, bufferSize);
  }

  @Override
  public FSDataOutputStream create(
      org.apache.hadoop.fs.Path path,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    steps.reach("create");
    OutputStream file =
        super.create(path, permission, overwrite, bufferSize, replication, blockSize, progress);
    return new FSDataOutputStream(
        new FilterOutputStream(file) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            steps.reach("write");
            out.write(bytes, offset, length);
            out.flush();
          }

          @Override
          public void close() throws IOException {
            out.close();
            steps.reach("close");
          }
        },
        null);
  }

  @Override
  public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
      throws IOException {
    steps.reach("rename");
    boolean renamed = super.rename(from, to);
    steps.reach("renamed");
    return renamed;
  }

  @Override
  public boolean delete(org.apache.hadoop.fs.Path path, boolean recursive) throws IOException {
    steps.reach("delete");
    return super.delete(path, recursive);
  }

  /** Without Hadoop's native library, each call would start a process. */
  @Override
  public void setPermission(org.apache.hadoop.fs.Path path, FsPermission permission) {}
}
