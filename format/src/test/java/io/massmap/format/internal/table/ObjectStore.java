package io.massmap.format.internal.table;

import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.HadoopFolder;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardCopyOption;
import java.util.EnumSet;
import java.util.UUID;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * An object store on the local disk. A file appears when its stream is closed, and a rename is a
 * copy that overwrites.
 */
final class ObjectStore extends FilterFileSystem {
  private static final String CONDITION = "fs.option.create.conditional.overwrite";

  /** A store and its client. */
  enum Kind {
    S3("s3a", true),
    S3_IGNORING_THE_CONDITION("s3a", false),
    S3_REJECTING_THE_CONDITION("s3a", false),
    S3_BEHIND_A_WRAPPER("s3a", false),
    S3_WITH_AN_OLD_CLIENT("s3a", false),
    GOOGLE("gs", true),
    AZURE_HIERARCHICAL("abfss", true),
    AZURE_FLAT("abfss", false);

    final String scheme;
    final boolean isAtomic;

    Kind(String scheme, boolean isAtomic) {
      this.scheme = scheme;
      this.isAtomic = isAtomic;
    }
  }

  /** Sees a request for a file, and may fail it. */
  interface Hook {
    void reach(String name) throws IOException;
  }

  /** Called when the client has done its own checks, and the request is on its way. */
  volatile Hook beforePut = name -> {};

  volatile Hook afterPut = name -> {};
  volatile Predicate<String> deniesListing = path -> false;

  private final Kind kind;
  private final java.nio.file.Path uploads;

  /** Keeps its uploads in progress in a folder on the same disk as its files. */
  ObjectStore(Kind kind, java.nio.file.Path uploads) throws IOException {
    super(disk(URI.create(kind.scheme + ":///")));
    this.kind = kind;
    this.uploads = uploads;
    setConf(fs.getConf());
  }

  Folder folder(java.nio.file.Path local) throws IOException {
    FileSystem store = this;
    return HadoopFolder.of(
        new Path(kind.scheme, null, local.toString()) {
          private static final long serialVersionUID = 1;

          @Override
          public FileSystem getFileSystem(Configuration configuration) {
            return store;
          }
        },
        getConf());
  }

  @Override
  public boolean hasPathCapability(Path path, String capability) {
    return switch (kind) {
      case S3, S3_IGNORING_THE_CONDITION, S3_REJECTING_THE_CONDITION, S3_BEHIND_A_WRAPPER ->
          capability.equals(CONDITION);
      case AZURE_HIERARCHICAL -> capability.equals(CommonPathCapabilities.FS_ACLS);
      default -> false;
    };
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    if (deniesListing.test(local(path).toString())) {
      throw new AccessDeniedException(path.toString());
    }
    return super.listStatus(path);
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      EnumSet<CreateFlag> flags,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress,
      Options.ChecksumOpt checksums)
      throws IOException {
    boolean overwrite = flags.contains(CreateFlag.OVERWRITE);
    return create(path, permission, overwrite, bufferSize, replication, blockSize, progress);
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    if (!overwrite && exists(path)) {
      throw new FileAlreadyExistsException(path.toString());
    }
    return upload(path, kind == Kind.GOOGLE && !overwrite);
  }

  @Override
  public Builder createFile(Path path) {
    return new Builder(path);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    try {
      put(to, Files.readAllBytes(local(from)), kind == Kind.AZURE_HIERARCHICAL);
    } catch (NoSuchFileException e) {
      throw new FileNotFoundException(from.toString());
    }
    delete(from, false);
    return true;
  }

  @Override
  public synchronized boolean delete(Path path, boolean recursive) throws IOException {
    return Files.deleteIfExists(local(path));
  }

  private FSDataOutputStream upload(Path path, boolean ifAbsent) {
    return new FSDataOutputStream(
        new ByteArrayOutputStream() {
          @Override
          public void close() throws IOException {
            if (ifAbsent && kind == Kind.S3_REJECTING_THE_CONDITION) {
              throw new IOException("501 Not Implemented");
            }
            put(path, toByteArray(), ifAbsent && kind != Kind.S3_IGNORING_THE_CONDITION);
          }
        },
        null);
  }

  private void put(Path path, byte[] content, boolean ifAbsent) throws IOException {
    beforePut.reach(path.getName());
    synchronized (this) {
      if (ifAbsent && exists(path)) {
        throw kind == Kind.AZURE_HIERARCHICAL
            ? new FileAlreadyExistsException(path.toString())
            : new IOException("Upload failed", new IOException("412 Precondition Failed"));
      }
      Files.createDirectories(local(path).getParent());
      Files.move(
          Files.write(uploads.resolve(UUID.randomUUID().toString()), content),
          local(path),
          StandardCopyOption.ATOMIC_MOVE);
    }
    afterPut.reach(path.getName());
  }

  private static java.nio.file.Path local(Path path) {
    return java.nio.file.Path.of(path.toUri().getPath());
  }

  private static FileSystem disk(URI root) throws IOException {
    FileSystem disk =
        new RawLocalFileSystem() {
          @Override
          public URI getUri() {
            return root;
          }

          /** The superclass asks for this before {@code root} is set. */
          @Override
          protected Path getInitialWorkingDirectory() {
            return new Path("/");
          }
        };
    disk.initialize(root, new Configuration(false));
    return disk;
  }

  private final class Builder extends FSDataOutputStreamBuilder<FSDataOutputStream, Builder> {
    Builder(Path path) {
      super(ObjectStore.this, path);
    }

    @Override
    public Builder getThisBuilder() {
      return this;
    }

    @Override
    public FSDataOutputStream build() {
      if (kind == Kind.S3_BEHIND_A_WRAPPER) {
        throw new IllegalArgumentException("Unknown mandatory key " + getMandatoryKeys());
      }
      return upload(getPath(), getOptions().getBoolean(CONDITION, false));
    }
  }
}
