package io.massmap.format.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HadoopFolderTest {
  @TempDir java.nio.file.Path root;
  private FailingDisk disk;
  private Folder folder;

  /** Fails to make a folder, once for each of its faults. */
  static final class FailingDisk extends RawLocalFileSystem {
    final Queue<IOException> faults = new ArrayDeque<>();

    @Override
    public URI getUri() {
      return URI.create("failing:///");
    }

    @Override
    public boolean mkdirs(Path path) throws IOException {
      if (!faults.isEmpty()) {
        throw faults.remove();
      }
      return super.mkdirs(path);
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}
  }

  @BeforeEach
  void locate() throws IOException {
    Configuration configuration = new Configuration(false);
    configuration.setClass("fs.failing.impl", FailingDisk.class, FileSystem.class);
    Path path = new Path("failing", null, root.toString());
    disk = (FailingDisk) path.getFileSystem(configuration);
    folder = HadoopFolder.of(path, configuration);
  }

  @Test
  void aFolderThatVanishesIsMadeAgainHoweverHadoopReportsIt() throws IOException {
    disk.faults.addAll(
        List.of(
            new FileNotFoundException(),
            new IOException("Mkdirs failed to create p=1"),
            new ParentNotDirectoryException("p=1"),
            new FileAlreadyExistsException("p=1")));

    folder.create("p=1/file").close();

    assertThat(disk.faults).isEmpty();
    assertThat(root.resolve("p=1/file")).exists();
  }

  @Test
  void aFileThatIsInTheWayStays() throws IOException {
    Files.writeString(root.resolve("taken"), "text");

    assertThatThrownBy(() -> folder.create("taken")).isInstanceOf(IOException.class);
    assertThatThrownBy(() -> folder.create("taken/file")).isInstanceOf(IOException.class);
    assertThat(root.resolve("taken")).hasContent("text");
  }
}
