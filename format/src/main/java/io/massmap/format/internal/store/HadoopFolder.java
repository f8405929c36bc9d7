package io.massmap.format.internal.store;

import io.massmap.format.internal.bytes.HadoopBytes;
import io.massmap.format.internal.bytes.RangedBytes;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;

/** A folder behind a Hadoop file system. */
public final class HadoopFolder implements Folder {
  /** The schemes of HDFS, whose rename refuses to replace a file, atomically. */
  private static final Set<String> ATOMIC_SCHEMES = Set.of("hdfs", "webhdfs", "swebhdfs");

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

  /** Finds out whether a Hadoop path is a folder. */
  public static Place place(Path path, Configuration configuration) throws IOException {
    FileSystem fileSystem = path.getFileSystem(configuration);
    Path qualified = fileSystem.makeQualified(path);
    return fileSystem.exists(qualified) && fileSystem.getFileStatus(qualified).isDirectory()
        ? new Place(of(qualified, configuration), null)
        : new Place(of(qualified.getParent(), configuration), qualified.getName());
  }

  /** The path, without any password that its authority may hold. */
  @Override
  public String location() {
    return path.toString().replaceFirst("(//[^/:@]*):[^/@]*@", "$1@");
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
  public RangedBytes open(String name) throws IOException {
    return HadoopBytes.open(fileSystem, file(name), locationOf(name));
  }

  /** HDFS numbers each file that is created, and an object store tags each content. */
  @Override
  public Stamp stamp(String name) throws IOException {
    FileStatus status = fileSystem.getFileStatus(file(name));
    String tag = null;
    if (status instanceof HdfsFileStatus hdfs && hdfs.getFileId() > 0) {
      tag = Long.toString(hdfs.getFileId());
    } else if (status instanceof EtagSource tagged) {
      tag = tagged.getEtag();
    }
    return new Stamp(
        status.getLen(), status.getModificationTime() + " " + tag, tag != null && !tag.isEmpty());
  }

  @Override
  public Instant modified(String name) throws IOException {
    return Instant.ofEpochMilli(fileSystem.getFileStatus(file(name)).getModificationTime());
  }

  @Override
  public OutputStream create(String name) throws IOException {
    Path file = file(name);
    // An hsync reaches only the block being written; the flag syncs each block as it ends.
    FSDataOutputStream out =
        fileSystem.create(
            file,
            FsPermission.getFileDefault().applyUMask(FsPermission.getUMask(fileSystem.getConf())),
            EnumSet.of(CreateFlag.CREATE, CreateFlag.SYNC_BLOCK),
            fileSystem.getConf().getInt("io.file.buffer.size", 1 << 16),
            fileSystem.getDefaultReplication(file),
            fileSystem.getDefaultBlockSize(file),
            null);
    return out.hasCapability(StreamCapabilities.HSYNC) ? new DurableOutput(out, out::hsync) : out;
  }

  /** The first test is for stores whose rename would overwrite; there it only narrows the race. */
  @Override
  public boolean publish(String from, String to) throws IOException {
    if (!fileSystem.exists(file(to)) && fileSystem.rename(file(from), file(to))) {
      return true;
    }
    if (!fileSystem.exists(file(to))) {
      throw new IOException("Cannot rename " + locationOf(from) + " to " + locationOf(to));
    }
    return false;
  }

  @Override
  public void replace(String from, String to) throws IOException {
    if (fileSystem instanceof DistributedFileSystem hdfs) {
      hdfs.rename(file(from), file(to), Options.Rename.OVERWRITE);
    } else if (!fileSystem.rename(file(from), file(to))
        && !(fileSystem.exists(file(from))
            && fileSystem.delete(file(to), false)
            && fileSystem.rename(file(from), file(to)))) {
      throw new IOException("Cannot rename " + locationOf(from) + " to " + locationOf(to));
    }
  }

  @Override
  public boolean publishesAtomically() throws IOException {
    Path real = path;
    if ("viewfs".equals(path.toUri().getScheme())) {
      fileSystem.mkdirs(path);
      real = fileSystem.resolvePath(path);
    }
    return ATOMIC_SCHEMES.contains(real.toUri().getScheme());
  }

  @Override
  public void delete(String name) throws IOException {
    fileSystem.delete(file(name), false);
  }

  private Path file(String name) {
    // Parsed as a whole, a name with a colon would seem to have a scheme.
    return new Path(path, new Path(null, null, name));
  }
}
