package io.massmap.format.table;

import io.massmap.format.bytes.Bytes;
import io.massmap.format.bytes.ResidentBytes;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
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
  public Bytes open(String name) throws IOException {
    try {
      return ResidentBytes.map(path.resolve(name));
    } catch (NoSuchFileException e) {
      throw (FileNotFoundException) new FileNotFoundException(e.getMessage()).initCause(e);
    }
  }

  @Override
  public OutputStream create(String name) throws IOException {
    Path file = path.resolve(name);
    Files.createDirectories(file.getParent());
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    return new DurableOutput(Channels.newOutputStream(channel), () -> channel.force(true));
  }

  /** A rename would replace the target; a hard link refuses to. */
  @Override
  public boolean publish(String from, String to) throws IOException {
    Path target = path.resolve(to);
    syncNames(path);
    try {
      Files.createLink(target, path.resolve(from));
    } catch (FileAlreadyExistsException e) {
      return false;
    }
    syncNames(target.resolveSibling("."));
    return true;
  }

  @Override
  public void delete(String name) throws IOException {
    Files.deleteIfExists(path.resolve(name));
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
