package io.massmap.format.internal.store;

import io.massmap.format.internal.bytes.HadoopBytes;
import io.massmap.format.internal.bytes.RangedBytes;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;

/** A folder behind a Hadoop file system. */
public final class HadoopFolder implements Folder {
  /** The schemes of HDFS, whose rename refuses to replace a file, atomically. */
  private static final Set<String> HDFS_SCHEMES = Set.of("hdfs", "webhdfs", "swebhdfs");

  private static final Set<String> AZURE_SCHEMES = Set.of("abfs", "abfss");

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
      return local(qualified);
    }
    // Files carry their own checksums, and Hadoop's would leave a .crc file beside each.
    return new HadoopFolder(
        fileSystem instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : fileSystem,
        qualified);
  }

  /** Finds out whether a Hadoop path is a folder. */
  public static ResolvedPath resolvePath(Path path, Configuration configuration)
      throws IOException {
    FileSystem fileSystem = path.getFileSystem(configuration);
    Path qualified = fileSystem.makeQualified(path);
    return fileSystem.exists(qualified) && fileSystem.getFileStatus(qualified).isDirectory()
        ? new ResolvedPath(of(qualified, configuration), null)
        : new ResolvedPath(of(qualified.getParent(), configuration), qualified.getName());
  }

  /** The path, without any password that its authority may hold. */
  @Override
  public String location() {
    return path.toString().replaceFirst("(//[^/:@]*):[^/@]*@", "$1@");
  }

  @Override
  public Optional<Folder> parent() {
    return Optional.ofNullable(path.getParent()).map(above -> new HadoopFolder(fileSystem, above));
  }

  @Override
  public Folder subfolder(String name) {
    return new HadoopFolder(fileSystem, file(name));
  }

  @Override
  public Folder resolved() throws IOException {
    Optional<LocalFolder> disk = onDisk();
    return disk.isPresent() ? disk.get().resolved() : this;
  }

  @Override
  public boolean exists() throws IOException {
    return fileSystem.exists(path);
  }

  @Override
  public List<String> list(String subfolder) throws IOException {
    return statuses(subfolder).stream().map(child -> child.getPath().getName()).toList();
  }

  @Override
  public List<FolderEntry> children(String subfolder) throws IOException {
    Optional<LocalFolder> disk = onDisk();
    if (disk.isPresent()) {
      return disk.get().children(subfolder);
    }
    return statuses(subfolder).stream()
        .map(
            child ->
                new FolderEntry(
                    child.getPath().getName(),
                    child.isDirectory() ? FolderEntry.Kind.FOLDER : FolderEntry.Kind.FILE))
        .toList();
  }

  @Override
  public RangedBytes open(String name) throws IOException {
    return HadoopBytes.open(fileSystem, file(name), locationOf(name));
  }

  /** HDFS numbers each file that is created, and an object store tags each content. */
  @Override
  public FileStamp stamp(String name) throws IOException {
    FileStatus status = fileSystem.getFileStatus(file(name));
    String tag = null;
    if (status instanceof HdfsFileStatus hdfs && hdfs.getFileId() > 0) {
      tag = Long.toString(hdfs.getFileId());
    } else if (status instanceof EtagSource tagged) {
      tag = tagged.getEtag();
    }
    return new FileStamp(
        status.getLen(), status.getModificationTime() + " " + tag, tag != null && !tag.isEmpty());
  }

  @Override
  public Instant modified(String name) throws IOException {
    return Instant.ofEpochMilli(fileSystem.getFileStatus(file(name)).getModificationTime());
  }

  @Override
  public OutputStream create(String name) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return create(file(name));
      } catch (IOException e) {
        if (attempt == LocalFolder.CREATE_ATTEMPTS || !hasLostFolder(name, e)) {
          throw e;
        }
      }
    }
  }

  /**
   * A file system that makes the folder in a step of its own may lose it to an expiry. If that
   * happens between two of its tests, it reports a file in the folder's place.
   */
  private boolean hasLostFolder(String name, IOException failure) throws IOException {
    return failure instanceof FileNotFoundException
        || failure instanceof ParentNotDirectoryException
        || String.valueOf(failure.getMessage()).startsWith("Mkdirs failed")
        || (failure instanceof FileAlreadyExistsException && !fileSystem.exists(file(name)));
  }

  @Override
  public boolean publish(String from, String to) throws IOException {
    if (renamesAtomically()) {
      return renameIfFree(from, to);
    }
    ConditionalCreate conditional = new ConditionalCreate(fileSystem);
    return conditional.works(this, path)
        ? conditional.copy(file(from), file(to))
        : NameLock.take(to, () -> renameIfFree(from, to));
  }

  @Override
  public void replace(String from, String to) throws IOException {
    if (fileSystem instanceof DistributedFileSystem hdfs) {
      hdfs.rename(file(from), file(to), Options.Rename.OVERWRITE);
    } else if (!renameUnlessTaken(from, to)
        && !(fileSystem.exists(file(from))
            && fileSystem.delete(file(to), false)
            && fileSystem.rename(file(from), file(to)))) {
      throw new IOException("Cannot rename " + locationOf(from) + " to " + locationOf(to));
    }
  }

  @Override
  public boolean publishesAtomically() throws IOException {
    if (!isMountTable()) {
      return renamesAtomically() || new ConditionalCreate(fileSystem).works(this, path);
    }
    // Only a folder that exists tells where it is mounted.
    MissingFolders missing = MissingFolders.of(this);
    try {
      fileSystem.mkdirs(path);
      return renamesAtomically();
    } finally {
      missing.removeEmpty();
    }
  }

  @Override
  public void delete(String name) throws IOException {
    fileSystem.delete(file(name), false);
  }

  @Override
  public void deleteIfEmpty(String subfolder) throws IOException {
    Optional<LocalFolder> disk = onDisk();
    if (disk.isPresent()) {
      disk.get().deleteIfEmpty(subfolder);
    } else if (statuses(subfolder).isEmpty()) {
      try {
        fileSystem.delete(file(subfolder), false);
      } catch (IOException e) {
        // Each file system has an exception of its own for a folder that has got a file since.
        if (statuses(subfolder).isEmpty()) {
          throw e;
        }
      }
    }
  }

  private List<FileStatus> statuses(String subfolder) throws IOException {
    try {
      return List.of(fileSystem.listStatus(file(subfolder)));
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  private OutputStream create(Path file) throws IOException {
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

  /** Some file systems say so by an exception, and others by returning false. */
  private boolean renameUnlessTaken(String from, String to) throws IOException {
    try {
      return fileSystem.rename(file(from), file(to));
    } catch (FileAlreadyExistsException e) {
      return false;
    }
  }

  /** The first test is for stores whose rename would overwrite. */
  private boolean renameIfFree(String from, String to) throws IOException {
    try {
      if (!fileSystem.exists(file(to)) && fileSystem.rename(file(from), file(to))) {
        return true;
      }
    } catch (FileAlreadyExistsException | FileNotFoundException e) {
      if (!fileSystem.exists(file(to))) {
        throw e;
      }
    }
    if (!fileSystem.exists(file(to))) {
      throw new IOException("Cannot rename " + locationOf(from) + " to " + locationOf(to));
    }
    return false;
  }

  /** Of Azure's accounts, those with a hierarchical namespace do, and only they have ACLs. */
  private boolean renamesAtomically() throws IOException {
    Path real = mounted();
    String scheme = real.toUri().getScheme();
    return HDFS_SCHEMES.contains(scheme)
        || (AZURE_SCHEMES.contains(scheme)
            && fileSystem.hasPathCapability(path, CommonPathCapabilities.FS_ACLS));
  }

  /**
   * The folder itself, if Hadoop only stands in front of a local disk. There it hides symbolic
   * links, and deletes a folder that it has found empty with whatever has come into it since.
   */
  private Optional<LocalFolder> onDisk() throws IOException {
    if (fileSystem instanceof RawLocalFileSystem local) {
      return Optional.of(new LocalFolder(local.pathToFile(path).toPath()));
    }
    Path real = mounted();
    return "file".equals(real.toUri().getScheme()) ? Optional.of(local(real)) : Optional.empty();
  }

  /** The path on the file system that holds the folder, which {@code viewfs} may have mounted. */
  private Path mounted() throws IOException {
    try {
      return isMountTable() ? fileSystem.resolvePath(path) : path;
    } catch (FileNotFoundException e) {
      return path;
    }
  }

  private boolean isMountTable() {
    return "viewfs".equals(path.toUri().getScheme());
  }

  private static LocalFolder local(Path path) {
    return new LocalFolder(new java.io.File(path.toUri().getPath()).toPath());
  }

  private Path file(String name) {
    // Parsed as a whole, a name with a colon would seem to have a scheme.
    return name.isEmpty() ? path : new Path(path, new Path(null, null, name));
  }
}
