package io.massmap.format.internal.bytes;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** Each kind of {@link Bytes}, over a local file. */
public enum Backing {
  /** In chunks of 256 bytes, so only for small files: a process may have few mappings. */
  MAPPING,
  MEMORY,
  CHANNEL,
  /** With vectored reads where Hadoop has them. */
  HADOOP;

  private static final Configuration CONFIGURATION = new Configuration(false);

  public Bytes open(Path file) throws IOException {
    return switch (this) {
      case MAPPING -> ResidentBytes.map(file, 8);
      case MEMORY -> ResidentBytes.wrap(file.toString(), Files.readAllBytes(file));
      case CHANNEL -> ChannelBytes.open(file);
      case HADOOP -> {
        RawLocalFileSystem local = new RawLocalFileSystem();
        local.initialize(URI.create("file:///"), CONFIGURATION);
        yield HadoopBytes.open(
            local, new org.apache.hadoop.fs.Path(file.toString()), file.toString());
      }
    };
  }
}
