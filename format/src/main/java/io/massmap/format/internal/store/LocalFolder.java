package io.massmap.format.internal.store;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ChannelBytes;
import io.massmap.format.internal.bytes.RangedBytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

/** A folder on a local disk. Its files are mapped, and it needs no Hadoop. */
public record LocalFolder(Path path) implements Folder {
  /** How often a folder is made again, if it is removed as empty just before its first file. */
  static final int CREATE_ATTEMPTS = 100;

  private interface Creation<T> {
    T create(Path file) throws IOException;
  }

  @Override
  public String location() {
    return path.toString();
  }

  @Override
  public Optional<Folder> parent() {
    return Optional.ofNullable(path.toAbsolutePath().normalize().getParent()).map(LocalFolder::new);
  }

  @Override
  public LocalFolder subfolder(String name) {
    return new LocalFolder(path.resolve(name));
  }

  @Override
  public LocalFolder resolved() throws IOException {
    Path absolute = path.toAbsolutePath();
    Path parent = absolute.getParent();
    try {
      return new LocalFolder(absolute.toRealPath());
    } catch (FileSystemException e) {
      if (parent == null) {
        throw e;
      }
      Path above = new LocalFolder(parent).resolved().path;
      return new LocalFolder(above.resolve(absolute.getFileName()).normalize());
    }
  }

  @Override
  public boolean exists() {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
  }

  @Override
  public List<String> list(String subfolder) throws IOException {
    return paths(subfolder).stream().map(child -> child.getFileName().toString()).toList();
  }

  @Override
  public List<FolderEntry> children(String subfolder) throws IOException {
    List<FolderEntry> children = new ArrayList<>();
    for (Path child : paths(subfolder)) {
      try {
        children.add(new FolderEntry(child.getFileName().toString(), kindOf(child)));
      } catch (NoSuchFileException e) {
        // It has been deleted since the listing.
      }
    }
    return children;
  }

  @Override
  public RangedBytes open(String name) throws IOException {
    return ChannelBytes.open(path.resolve(name));
  }

  @Override
  public Bytes map(String name) throws IOException {
    return ResidentBytes.map(path.resolve(name));
  }

  /** No program can set the time of a file's last change of status. */
  @Override
  public FileStamp stamp(String name) throws IOException {
    boolean isUnix = path.getFileSystem().supportedFileAttributeViews().contains("unix");
    String wanted = isUnix ? "unix:size,lastModifiedTime,ino,ctime" : "size,lastModifiedTime";
    Map<String, Object> found = new TreeMap<>(Files.readAttributes(path.resolve(name), wanted));
    return new FileStamp(
        (Long) Objects.requireNonNull(found.get("size")), found.toString(), isUnix);
  }

  @Override
  public Instant modified(String name) throws IOException {
    return Files.getLastModifiedTime(path.resolve(name)).toInstant();
  }

  @Override
  public void copy(Folder from, String name) throws IOException {
    if (!(from instanceof LocalFolder source && link(source.path.resolve(name), name))) {
      Folder.super.copy(from, name);
    }
  }

  @Override
  public OutputStream create(String name) throws IOException {
    Path file = path.resolve(name).toAbsolutePath();
    Path existing = existingFolder(folderOf(file));
    FileChannel channel =
        withFolder(
            file,
            fresh ->
                FileChannel.open(fresh, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE));
    return new DurableOutput(
        Channels.newOutputStream(channel),
        () -> {
          channel.force(true);
          syncFolders(file, existing);
        });
  }

  /** A rename would replace the target; a hard link refuses to. */
  @Override
  public boolean publish(String from, String to) throws IOException {
    Path source = path.resolve(from);
    Path target = path.resolve(to);
    try {
      Files.createLink(target, source);
    } catch (FileAlreadyExistsException e) {
      return false;
    } catch (UnsupportedOperationException | FileSystemException e) {
      if (publishesAtomically()) {
        throw e;
      }
      if (!NameLock.take(to, () -> moveIfFree(source, target))) {
        return false;
      }
    }
    syncNames(target.resolveSibling("."));
    return true;
  }

  @Override
  public void replace(String from, String to) throws IOException {
    Path target = path.resolve(to);
    Files.move(path.resolve(from), target, StandardCopyOption.ATOMIC_MOVE);
    syncNames(target.resolveSibling("."));
  }

  /** Only trying tells whether a mount has hard links. A folder to come will be on its parent's. */
  @Override
  public boolean publishesAtomically() throws IOException {
    Path probe =
        withFolder(
            existingFolder(path.toAbsolutePath()).resolve("." + UUID.randomUUID()),
            Files::createFile);
    try {
      Files.deleteIfExists(Files.createLink(probe.resolveSibling("." + UUID.randomUUID()), probe));
      return true;
    } catch (UnsupportedOperationException | FileSystemException e) {
      return false;
    } finally {
      Files.deleteIfExists(probe);
    }
  }

  @Override
  public void delete(String name) throws IOException {
    Files.deleteIfExists(path.resolve(name));
  }

  @Override
  public void deleteIfEmpty(String subfolder) throws IOException {
    Path folder = path.resolve(subfolder);
    try {
      if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
        Files.deleteIfExists(folder);
      }
    } catch (DirectoryNotEmptyException e) {
      // Only the attempt can tell, since a writer may come at any moment.
    }
  }

  private List<Path> paths(String subfolder) throws IOException {
    Path folder = path.resolve(subfolder);
    try (Stream<Path> children = Files.list(folder)) {
      return children.toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (FileSystemException e) {
      if (Files.isDirectory(folder)) {
        throw e;
      }
      // As Hadoop does, a file lists as itself.
      return Files.exists(folder) ? List.of(folder) : List.of();
    }
  }

  private static FolderEntry.Kind kindOf(Path child) throws IOException {
    BasicFileAttributes found =
        Files.readAttributes(child, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    if (found.isSymbolicLink() && Files.isDirectory(child)) {
      return FolderEntry.Kind.LINK_TO_FOLDER;
    }
    return found.isDirectory() ? FolderEntry.Kind.FOLDER : FolderEntry.Kind.FILE;
  }

  /** Returns false if the mount has no hard links, or the file is on another. */
  private boolean link(Path source, String name) throws IOException {
    Path link = path.resolve(name).toAbsolutePath();
    Path existing = existingFolder(folderOf(link));
    try {
      withFolder(link, fresh -> Files.createLink(fresh, source));
    } catch (UnsupportedOperationException | FileSystemException e) {
      return false;
    }
    syncFolders(link, existing);
    return true;
  }

  private static boolean moveIfFree(Path source, Path target) throws IOException {
    try {
      Files.move(source, target);
      return true;
    } catch (FileSystemException e) {
      if (Files.exists(target)) {
        return false;
      }
      throw e;
    }
  }

  private static <T> T withFolder(Path file, Creation<T> creation) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        Files.createDirectories(folderOf(file));
        return creation.create(file);
      } catch (NoSuchFileException | FileAlreadyExistsException e) {
        // A folder that vanishes while it is being made is reported as being in the way.
        if (attempt == CREATE_ATTEMPTS || Files.exists(file)) {
          throw e;
        }
      }
    }
  }

  private static Path folderOf(Path absolute) {
    return Objects.requireNonNull(absolute.getParent());
  }

  /** The folder itself, or the nearest above it that exists. */
  private static Path existingFolder(Path absolute) {
    Path parent = absolute.getParent();
    return parent == null || Files.exists(absolute, LinkOption.NOFOLLOW_LINKS)
        ? absolute
        : existingFolder(parent);
  }

  /**
   * A new name survives a crash only once its folder has been synced. That goes for each folder
   * that was made for the file, and for those of a partition, which any writer may just have made.
   */
  private void syncFolders(Path file, Path existing) throws IOException {
    int depth = Math.min(existing.getNameCount(), path.toAbsolutePath().getNameCount());
    for (Path folder = file.getParent();
        folder != null && folder.getNameCount() >= depth;
        folder = folder.getParent()) {
      syncNames(folder);
    }
  }

  /** Only POSIX systems let a folder be opened, and only they need it. */
  private static void syncNames(Path folder) throws IOException {
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try (FileChannel channel = FileChannel.open(folder)) {
        channel.force(true);
      } catch (AccessDeniedException e) {
        // A user may be allowed to add to a folder and not to read it, and then cannot sync it.
      }
    }
  }
}
