package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Retention;
import io.massmap.format.Threads;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.FolderEntry;
import io.massmap.format.internal.store.HadoopFolder;
import io.massmap.format.internal.store.ResolvedPath;
import io.massmap.format.internal.table.commit.Transaction;
import io.massmap.format.internal.table.maintenance.Expiry;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What holds for a table's folder on every kind of file system. */
@ParameterizedClass
@EnumSource(FolderContractTest.Kind.class)
class FolderContractTest {
  /** The ways in which a folder is reached. */
  enum Kind {
    LOCAL,
    DISK_BEHIND_HADOOP,
    OBJECT_STORE
  }

  @Parameter Kind kind;
  private Path root;
  private Folder folder;

  @BeforeEach
  void locate(@TempDir Path parent) throws IOException {
    root = parent.resolve("at 12:30/a:b");
    folder =
        switch (kind) {
          case LOCAL -> HadoopFolder.of(hadoopPath(root), new Configuration(false));
          case DISK_BEHIND_HADOOP -> SchemeFileSystem.folder(root);
          case OBJECT_STORE -> new ObjectStore(ObjectStore.Kind.S3, parent).folder(root);
        };
  }

  private static org.apache.hadoop.fs.Path hadoopPath(Path path) {
    return new org.apache.hadoop.fs.Path("file", null, path.toString());
  }

  private void write(String name) throws IOException {
    try (OutputStream out = folder.create(name)) {
      out.write(new byte[3]);
    }
  }

  @Test
  void aColonInAPathOrANameRoundTrips() throws IOException {
    write("c:d");
    write("e:f/g:h");
    assertThat(folder.publish("c:d", "i:j")).isTrue();
    folder.delete("c:d");
    folder.replace("e:f/g:h", "e:f/k:");
    assertThat(folder.children(""))
        .containsExactlyInAnyOrder(
            new FolderEntry("i:j", FolderEntry.Kind.FILE),
            new FolderEntry("e:f", FolderEntry.Kind.FOLDER));
    assertThat(folder.subfolder("e:f").list("")).containsExactly("k:");
    assertThat(folder.parent().orElseThrow().list("")).containsExactly("a:b");
    assertThat(folder.locationOf("i:j")).endsWith(root.resolve("i:j").toString());
    assertThat(folder.stamp("e:f/k:").length()).isEqualTo(3);
    try (Bytes bytes = folder.map("i:j")) {
      assertThat(bytes.length()).isEqualTo(3);
    }
    assertThat(HadoopFolder.resolvePath(hadoopPath(root.resolve("i:j")), new Configuration(false)))
        .isEqualTo(ResolvedPath.of(root.resolve("i:j")));
  }

  @Test
  void anExpiryRemovesEmptyPartitionFolders() throws IOException {
    ManifestLog log = new ManifestLog(folder, true);
    Tables.upsert(log, "01", Entry.of(1, "row"));
    HashManifest both = Tables.upsert(log, "02", Entry.of(1, "row"));
    new Transaction(log)
        .commit(
            HashManifest.class,
            Operation.DELETE,
            (newest, next) ->
                Optional.of(both.withFiles(both.files().subList(1, 2)).withCommit(next)));
    Files.createDirectories(root.resolve("notes"));
    Files.createFile(Files.createDirectories(root.resolve("p=03")).resolve(".keep"));
    Expiry expiry = new Expiry(log, new Retention(Duration.ZERO, 1));
    expiry.run();
    assertThat(folder.list("")).containsOnly("_massmap", "p=02", "p=03", "notes");

    Files.createDirectories(root.resolve("p=04/q=1"));
    Expiry idle = new Expiry(log, Retention.DEFAULT);
    idle.dryRun();
    assertThat(root.resolve("p=04/q=1")).exists();
    idle.run();
    assertThat(root.resolve("p=04")).doesNotExist();
    assertThat(log.versions()).containsExactly(3L, 4L);
  }

  @Test
  void aFailedWriteTakesItsNewPartitionFolderAlong() throws IOException {
    ManifestLog log = new ManifestLog(folder, true);
    Tables.upsert(log, "01", Entry.of(1, "row"));
    List<Path> before = Tables.tree(root);
    Transaction transaction = new Transaction(log);
    List<PartFile> run =
        Tables.run(folder, Tables.PARTITIONED, "02", "p=02/q=1/", List.of(Entry.of(1, "row")));
    transaction.stage(run.stream().map(PartFile::name).toList());
    transaction.abort();
    assertThat(Tables.tree(root)).isEqualTo(before);
  }

  @Test
  void removingEmptyFoldersNeverFailsAWriterNorTakesItsFile() {
    AtomicBoolean isWriting = new AtomicBoolean(true);
    Threads.runTogether(
        2,
        thread -> {
          try {
            for (int round = 0; thread == 0 ? round < 100 : isWriting.get(); round++) {
              if (thread == 0) {
                write("p=1/q=2/file");
                assertThat(root.resolve("p=1/q=2/file")).hasSize(3);
                folder.delete("p=1/q=2/file");
              } else {
                Cleanup.removeEmptyPartitions(folder);
              }
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          } finally {
            isWriting.set(false);
          }
        });
  }
}
