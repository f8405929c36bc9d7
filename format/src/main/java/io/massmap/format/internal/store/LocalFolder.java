package io.massmap.format.internal.store;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ChannelBytes;
import io.massmap.format.internal.bytes.RangedBytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

/** A folder on a local disk. Its files are mapped, and it needs no Hadoop. */
public record LocalFolder(Path path) implements Folder {
  @Override
  public String location() {
    return path.toString();
  }

  @Override
  public List<String> list(String subfolder) throws IOException {
    Path folder = path.resolve(subfolder);
    if (!Files.isDirectory(folder)) {
      // As Hadoop does, a file lists as itself.
      return Files.exists(folder) ? List.of(folder.getFileName().toString()) : List.of();
    }
    try (Stream<Path> children = Files.list(folder)) {
      return children.map(child -> child.getFileName().toString()).toList();
    }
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
  public Stamp stamp(String name) throws IOException {
    boolean isUnix = path.getFileSystem().supportedFileAttributeViews().contains("unix");
    String wanted = isUnix ? "unix:size,lastModifiedTime,ino,ctime" : "size,lastModifiedTime";
    Map<String, Object> found = new TreeMap<>(Files.readAttributes(path.resolve(name), wanted));
    return new Stamp((Long) Objects.requireNonNull(found.get("size")), found.toString(), isUnix);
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
    Path file = withFolder(name);
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    return new DurableOutput(
        Channels.newOutputStream(channel),
        () -> {
          channel.force(true);
          syncNames(file.resolveSibling("."));
        });
  }

  /** A rename would replace the target; a hard link refuses to. */
  @Override
  public boolean publish(String from, String to) throws IOException {
    Path target = path.resolve(to);
    try {
      linkOrMove(path.resolve(from), target);
    } catch (FileAlreadyExistsException e) {
      return false;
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

  /** Only trying tells whether a mount has hard links. */
  @Override
  public boolean publishesAtomically() throws IOException {
    createDurably(path.toAbsolutePath());
    Path probe = Files.createFile(path.resolve("." + UUID.randomUUID()));
    try {
      Files.deleteIfExists(Files.createLink(path.resolve("." + UUID.randomUUID()), probe));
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

  /** The path of a file, whose folder now exists. */
  private Path withFolder(String name) throws IOException {
    Path file = path.resolve(name);
    createDurably(file.resolveSibling(".").toAbsolutePath().normalize());
    return file;
  }

  /** Returns false if the mount has no hard links, or the file is on another. */
  private boolean link(Path existing, String name) throws IOException {
    Path link = withFolder(name);
    try {
      Files.createLink(link, existing);
    } catch (UnsupportedOperationException | FileSystemException e) {
      return false;
    }
    syncNames(link.resolveSibling("."));
    return true;
  }

  private void linkOrMove(Path source, Path target) throws IOException {
    try {
      Files.createLink(target, source);
    } catch (UnsupportedOperationException | FileSystemException e) {
      if (e instanceof FileAlreadyExistsException || publishesAtomically()) {
        throw e;
      }
      Files.move(source, target);
    }
  }

  /** A new folder survives a crash only once the folder above it has been synced. */
  private static void createDurably(Path folder) throws IOException {
    Path parent = folder.getParent();
    if (parent != null && !Files.isDirectory(folder)) {
      createDurably(parent);
      Files.createDirectories(folder);
      syncNames(parent);
    }
  }

  /** Only POSIX systems let a folder be opened, and only they need it. */
  private static void syncNames(Path folder) throws IOException {
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try (FileChannel channel = FileChannel.open(folder)) {
        channel.force(true);
      }
    }
  }
}
