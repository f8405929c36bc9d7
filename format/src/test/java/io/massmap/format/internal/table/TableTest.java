package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.DamagedFileException;
import io.massmap.format.Threads;
import io.massmap.format.internal.part.DuplicateKeysException;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.HadoopFolder;
import io.massmap.format.internal.store.LocalFolder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The same behaviour on a local folder and through Hadoop. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class TableTest {
  @Parameter boolean throughHadoop;
  private Path root;
  private Folder folder;
  private ManifestLog log;

  @BeforeEach
  void locate(@TempDir Path parent) throws IOException {
    root = parent.resolve("a table %20 #1 [é]");
    folder =
        throughHadoop
            ? SchemeFileSystem.folder(root)
            : HadoopFolder.of(
                new org.apache.hadoop.fs.Path("file", null, root.toString()),
                new Configuration(false));
    assertThat(folder).isInstanceOf(throughHadoop ? HadoopFolder.class : LocalFolder.class);
    log = new ManifestLog(folder, throughHadoop);
  }

  @Test
  void onlyAFileSystemThatIsKnownToBeAtomicTakesAnyWriter() throws IOException {
    Throwable refusal =
        catchThrowable(() -> Tables.publish(new ManifestLog(folder), Tables.empty(1, 1)));
    if (throughHadoop) {
      assertThat(refusal)
          .isInstanceOf(CommitRefusedException.class)
          .hasMessageContaining("singleWriter");
    }
    assertThat(log.latest().isEmpty()).isEqualTo(throughHadoop);
  }

  @Test
  void aVersionIsVisibleOnlyOnceCommitted() throws IOException {
    assertThat(log.latest()).isEmpty();
    HashManifest first = Tables.write(folder, 1, 3, Maps.numbered(500));
    assertThat(log.latest()).isEmpty();
    Tables.publish(log, first);
    HashManifest second = Tables.write(folder, 2, 40, Maps.numbered(5));
    assertThat(log.latest()).contains(first);
    Tables.publish(log, second);
    assertThat(log.latest()).contains(second);

    assertThat(first.rows()).isEqualTo(500);
    assertThat(Tables.lookUp(folder, first, Maps.keys(-50, 550))).isEqualTo(Maps.numbered(500));
    assertThat(Tables.lookUp(folder, second, Maps.keys(-50, 550))).isEqualTo(Maps.numbered(5));
  }

  @Test
  void aCommitLeavesOnlyPartsAndAManifest() throws IOException {
    HashManifest manifest = Tables.write(folder, 1, 2, Maps.numbered(50));
    Tables.publish(log, manifest);
    assertThat(filesOnDisk())
        .containsExactlyInAnyOrder(
            Tables.FIRST_MANIFEST, manifest.files().get(0).name(), manifest.files().get(1).name());
    assertThat(TableFiles.foreign(folder)).isEmpty();

    Files.createFile(root.resolve("data.parquet"));
    Files.createFile(root.resolve(".hidden"));
    Files.createFile(Files.createDirectory(root.resolve("day=1")).resolve("more.parquet"));
    Files.createFile(root.resolve("_massmap/left-behind.draft"));
    assertThat(TableFiles.foreign(folder)).containsExactly("data.parquet", "day=1/more.parquet");
    assertThat(log.latest()).contains(manifest);
  }

  @Test
  void aFileInPlaceOfTheFolderIsForeign() throws IOException {
    Files.createFile(root);
    assertThat(log.latest()).isEmpty();
    assertThat(TableFiles.foreign(folder)).hasSize(1);
  }

  @Test
  void aPartThatFailsLeavesNoFile() throws IOException {
    try (PartBuilder builder =
        Tables.definition(1).newBuilder(0, Duplicates.fail(), SortSpace.defaults())) {
      Maps.addAll(builder, List.of(Entry.of(1, "a"), Entry.of(1, "b")));
      assertThatThrownBy(
              () -> new PartTarget("", "", 0, false, Layout.MASSMAP).write(folder, builder))
          .isInstanceOf(DuplicateKeysException.class);
    }
    assertThat(filesOnDisk()).isEmpty();
  }

  @Test
  void racingCommitsHaveOneWinner() throws IOException {
    for (int round = 1; round <= 5; round++) {
      int version = round;
      List<HashManifest> winners = new CopyOnWriteArrayList<>();
      Threads.runTogether(
          4,
          thread -> {
            HashManifest own = Tables.empty(version, thread + 1);
            if (Tables.publish(log, own)) {
              winners.add(own);
            }
          });
      assertThat(winners).containsExactly(log.latest().orElseThrow());
      assertThat(filesOnDisk()).hasSize(version);
    }
  }

  @Test
  void aPartThatIsSwappedCutOrMissingIsNamed() throws IOException {
    PartFile part = Tables.write(folder, 1, 1, List.of(Entry.of(1, "a"))).files().get(0);
    PartFile other = Tables.write(folder, 1, 1, List.of(Entry.of(1, "b"))).files().get(0);
    Path file = root.resolve(part.name());
    byte[] original = Files.readAllBytes(file);

    Files.copy(root.resolve(other.name()), file, StandardCopyOption.REPLACE_EXISTING);
    assertDamaged(part, "digest");
    ByteBuffer header = ByteBuffer.wrap(original);
    Files.write(file, Arrays.copyOf(original, (int) (header.getLong(8) + header.getLong(16))));
    assertDamaged(part, "the table says " + original.length);
    Files.delete(file);
    assertDamaged(part, "missing");
  }

  @Test
  void aManifestUnderAnotherNumberIsDamaged() throws IOException {
    Tables.publish(log, Tables.empty(1, 1));
    Files.copy(
        root.resolve(Tables.FIRST_MANIFEST), root.resolve("_massmap/0000000000000000002.json"));
    assertThatThrownBy(log::latest)
        .isInstanceOf(DamagedFileException.class)
        .hasMessageContainingAll("0002.json", "version 1");
  }

  private void assertDamaged(PartFile part, String finding) {
    assertThatThrownBy(() -> part.read(part.bytes(folder), folder))
        .isInstanceOf(DamagedFileException.class)
        .hasMessageContainingAll(part.name(), finding);
  }

  private List<String> filesOnDisk() throws IOException {
    try (Stream<Path> all = Files.walk(root)) {
      return all.filter(Files::isRegularFile)
          .map(file -> root.relativize(file).toString())
          .toList();
    }
  }
}
