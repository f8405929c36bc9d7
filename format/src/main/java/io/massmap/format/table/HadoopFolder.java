package io.massmap.format.table;

import io.massmap.format.bytes.Bytes;
import io.massmap.format.bytes.HadoopBytes;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;

/** A folder behind a Hadoop file system. */
public final class HadoopFolder implements Folder {
  private final FileSystem fileSystem;
  private final Path path;

  private HadoopFolder(FileSystem fileSystem, Path path) {
    this.fileSystem = fileSystem;
    this.path = path;
  }

  /** Returns the folder at a Hadoop path. One on the local disk comes as a {@link LocalFolder}. */
  public static Folder of(Path path, Configuration configuration) throws IOException {
    FileSystem fileSystem = path.getFileSystem(configuration);
    Path qualified = fileSystem.makeQualified(path);
    if ("file".equals(qualified.toUri().getScheme())) {
      return new LocalFolder(new java.io.File(qualified.toUri().getPath()).toPath());
    }
    // Files carry their own checksums, and Hadoop's would leave a .crc file beside each.
    return new HadoopFolder(
        fileSystem instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : fileSystem,
        qualified);
  }

  @Override
  public String location() {
    return path.toString();
  }

  @Override
  public List<String> list(String subfolder) throws IOException {
    try {
      FileStatus[] children = fileSystem.listStatus(subfolder.isEmpty() ? path : file(subfolder));
      return Arrays.stream(children).map(child -> child.getPath().getName()).toList();
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  @Override
  public Bytes open(String name) throws IOException {
    return HadoopBytes.open(fileSystem, file(name));
  }

  @Override
  public OutputStream create(String name) throws IOException {
    FSDataOutputStream out = fileSystem.create(file(name), false);
    return out.hasCapability(StreamCapabilities.HSYNC) ? new DurableOutput(out, out::hsync) : out;
  }

  /**
   * HDFS refuses to rename onto an existing file, atomically. The first test is for stores that
   * would overwrite; there it only narrows the race, so they need a single writer.
   */
  @Override
  public boolean publish(String from, String to) throws IOException {
    if (!fileSystem.exists(file(to)) && fileSystem.rename(file(from), file(to))) {
      return true;
    }
    if (!fileSystem.exists(file(to))) {
      throw new IOException("Cannot rename " + file(from) + " to " + file(to));
    }
    return false;
  }

  @Override
  public void delete(String name) throws IOException {
    fileSystem.delete(file(name), false);
  }

  private Path file(String name) {
    return new Path(path, name);
  }
}
