package io.massmap.spark;

import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;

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
    if (path.getName().endsWith(".massmap")) {
      PARTS_OPENED.incrementAndGet();
    }
    return super.open(path, bufferSize);
  }
}
