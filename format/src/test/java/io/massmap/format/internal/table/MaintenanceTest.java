package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.CommitUnknownException;
import io.massmap.format.Expired;
import io.massmap.format.Retention;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.commit.Transaction;
import io.massmap.format.internal.table.maintenance.Compaction;
import io.massmap.format.internal.table.maintenance.Expiry;
import io.massmap.format.internal.table.maintenance.TableCheck;
import io.massmap.format.internal.table.maintenance.Versions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Versions by time, expiry and clones, and how they race with writers. */
class MaintenanceTest {
  private static final TableDefinition TABLE = Tables.definition(1);
  private static final Retention NONE = new Retention(Duration.ZERO, 1);

  @TempDir Path root;
  private Folder folder;
  private ManifestLog log;

  @BeforeEach
  void locate() {
    folder = new LocalFolder(root.resolve("t"));
    log = new ManifestLog(folder);
  }

  private static Instant daysAgo(int days) {
    return Instant.now().minus(days, ChronoUnit.DAYS);
  }

  private Transaction begun(Instant time) {
    return new Transaction(log, Clock.fixed(time, ZoneOffset.UTC));
  }

  private HashManifest append(Instant time, int key, int maxRuns) throws IOException {
    Transaction transaction = begun(time);
    return Tables.append(
        transaction,
        TABLE,
        Tables.stage(transaction, TABLE, List.of(Entry.of(key, "row"))),
        maxRuns);
  }

  private History<HashManifest> history() throws IOException {
    return History.of(log, HashManifest.class);
  }

  private void age(List<PartFile> files, int days) throws IOException {
    for (PartFile file : files) {
      Files.setLastModifiedTime(
          root.resolve("t").resolve(file.name()), FileTime.from(daysAgo(days)));
    }
  }

  @Test
  void fourProcessesAppendAtOnce() throws IOException {
    new AppendingProcesses(folder.location(), Map.of()).assertFourWritersLoseNothing();
  }

  @Test
  void aTimeFindsTheVersionThatWasTheNewestThen() throws IOException {
    for (int days : new int[] {40, 30, 20, 10}) {
      append(daysAgo(days), days, 1);
    }
    assertThat(history().at(daysAgo(25)).version()).isEqualTo(2);
    assertThat(history().at(history().at(3).commit().time()).version()).isEqualTo(3);
    assertThat(history().at(daysAgo(-1)).version()).isEqualTo(4);
    assertThatThrownBy(() -> history().at(daysAgo(50))).hasMessageContaining("did not exist yet");

    new Versions(log).tag("first", "1");
    new Expiry(log, new Retention(Duration.ofDays(15), 1)).run();
    assertThat(history().versions()).containsExactly(1L, 3L, 4L, 5L, 6L);
    assertThatThrownBy(() -> history().at(daysAgo(25)))
        .hasMessageContainingAll("expired", "next is version 3");
  }

  @Test
  void aClockThatIsBehindDoesNotReorderVersions() throws IOException {
    HashManifest first = append(daysAgo(1), 1, 8);
    assertThat(append(daysAgo(2), 2, 8).commit().time()).isAfter(first.commit().time());
  }

  @Test
  void aDefaultExpiryKeepsAnOldVersionThatWasSucceededJustNow() throws IOException {
    append(daysAgo(40), 1, 1);
    HashManifest old = append(daysAgo(30), 2, 1);
    age(old.files(), 30);
    append(Instant.now(), 3, 1);
    List<String> before = TableFiles.own(folder);

    Expired planned = new Expiry(log, Retention.DEFAULT).dryRun();
    assertThat(planned.versions()).containsExactly(1L);
    assertThat(TableFiles.own(folder)).isEqualTo(before);
    assertThat(log.versions()).hasSize(3);
    assertThat(new Expiry(log, Retention.DEFAULT).run()).isEqualTo(planned);
    assertThat(Tables.scan(folder, history().at(2))).hasSize(2);
    assertThat(new Expiry(log, Retention.DEFAULT).run().files()).isEmpty();
    assertThat(log.versions()).containsExactly(2L, 3L, 4L);
  }

  @Test
  void orphansGoButNotARunningWritesFilesNorOtherData() throws IOException {
    append(Instant.now(), 1, 8);
    List<PartFile> orphan = Tables.run(folder, TABLE, "", false, Maps.numbered(1));
    age(orphan, 2);
    Path notes =
        Files.setLastModifiedTime(
            Files.createFile(root.resolve("t/notes.txt")), FileTime.from(daysAgo(99)));
    Transaction running = new Transaction(log);
    List<PartFile> run = Tables.stage(running, TABLE, List.of(Entry.of(2, "row")));

    assertThat(new Expiry(log, NONE).run().files()).containsExactly(orphan.get(0).name());
    assertThat(Tables.scan(folder, Tables.append(running, TABLE, run, 8))).hasSize(2);
    assertThat(notes).exists();
  }

  @Test
  void aWriteWhoseFilesWereTakenForOrphansIsRefused() throws IOException {
    append(daysAgo(3), 1, 8);
    Transaction slow = begun(daysAgo(2));
    List<PartFile> run = Tables.stage(slow, TABLE, Maps.numbered(1));
    age(run, 2);
    new Expiry(log, NONE).run();
    assertThatThrownBy(() -> Tables.append(slow, TABLE, run, 8))
        .isInstanceOf(CommitRefusedException.class);
    assertThat(TableCheck.verify(folder)).isEmpty();
  }

  @Test
  void aStalledWriterThatTakesAnExpiredNumberIsNotAcknowledged() throws IOException {
    for (int key = 0; key < 4; key++) {
      append(daysAgo(1), key, 8);
    }
    new Expiry(log, NONE).run();
    assertThatThrownBy(() -> Tables.publish(log, Tables.empty(2, 1)))
        .isInstanceOf(CommitUnknownException.class);
    assertThatThrownBy(() -> history().at(2)).hasMessageContaining("has expired");
  }

  @Test
  void aCompactionKeepsWhatIsAppendedMeanwhile() throws IOException {
    append(Instant.now(), 1, 8);
    append(Instant.now(), 2, 8);
    Compaction.compact(log, after(() -> append(Instant.now(), 3, 8)));
    assertThat(history().newest().files()).extracting(PartFile::rows).containsExactly(2L, 1L);
  }

  @Test
  void aCompactionLeavesATableWhoseColumnsChangeMeanwhile() throws IOException {
    append(Instant.now(), 1, 8);
    append(Instant.now(), 2, 8);
    TableDefinition addedAgain =
        TABLE.withColumns(TABLE.schema(), TABLE.valueType(), FieldIds.of(List.of(1, 3), 3), null);
    Compaction.compact(
        log,
        after(
            () ->
                new Transaction(log)
                    .commit(
                        HashManifest.class,
                        Operation.ALTER,
                        (newest, next) ->
                            Optional.of(newest.withColumns(addedAgain).withCommit(next)))));

    assertThat(history().newest().files())
        .extracting(PartFile::earlierSchema)
        .hasSize(2)
        .containsOnly(new EarlierSchema(TABLE.schema(), List.of(1, 2)));
    Compaction.compact(log, Workers.here(folder, share -> {}));
    assertThat(history().newest().files())
        .extracting(PartFile::earlierSchema)
        .containsOnlyNulls()
        .hasSize(1);
  }

  @Test
  void aCompactionOfRowsThatAreReplacedMeanwhileLeavesNothing() throws IOException {
    append(Instant.now(), 1, 8);
    append(Instant.now(), 2, 8);
    Compaction.compact(log, after(() -> new Versions(log).rollback("1")));
    assertThat(history().newest().commit().operation()).isEqualTo("rollback");
    assertThat(TableFiles.own(folder)).hasSize(2);
  }

  @Test
  void smallRunsAreMergedWithoutTheBase() throws IOException {
    Transaction first = new Transaction(log);
    PartFile base =
        Tables.append(first, TABLE, Tables.stage(first, TABLE, Maps.numbered(5000)), 4)
            .files()
            .get(0);
    for (int key = 0; key < 12; key++) {
      assertThat(append(Instant.now(), key, 4).files())
          .hasSizeLessThanOrEqualTo(4)
          .startsWith(base);
    }
  }

  @Test
  void aCloneLinksOrCopiesAndOutlivesItsSource() throws IOException {
    String name = append(Instant.now(), 1, 1).fileNames().get(0);
    append(Instant.now(), 2, 1);
    List<Folder> clones =
        List.of(
            new LocalFolder(root.resolve("linked")),
            SchemeFileSystem.folder(root.resolve("copied")));
    for (Folder clone : clones) {
      new Versions(log).cloneTo(new ManifestLog(clone, true), "1");
    }
    assertThat(
            Files.isSameFile(root.resolve("t").resolve(name), root.resolve("linked").resolve(name)))
        .isTrue();
    assertThatThrownBy(() -> new Versions(log).cloneTo(new ManifestLog(clones.get(0)), "2"))
        .hasMessageContaining("not empty");

    new Expiry(log, NONE).run();
    for (Folder clone : clones) {
      assertThat(Tables.scan(clone, new ManifestLog(clone).latest().orElseThrow()))
          .containsExactly(Entry.of(1, "row"));
    }
  }

  @Test
  void aCloneAndARollbackRecordTheBatchesThatTheirRowsHave() throws IOException {
    append(Instant.now(), 1, 8);
    for (long batch : new long[] {0, 1}) {
      new Transaction(log)
          .commit(
              HashManifest.class,
              Operation.APPEND,
              (newest, next) -> Optional.of(newest.withCommit(next.withBatch("query", batch))));
    }
    ManifestLog clone = new ManifestLog(new LocalFolder(root.resolve("clone")));
    new Versions(log).cloneTo(clone, "2");
    assertThat(clone.latest().orElseThrow().commit().streams()).isEqualTo(Map.of("query", 0L));

    for (long version : new long[] {2, 1, 3}) {
      new Versions(log).rollback(Long.toString(version));
      assertThat(history().newest().commit().streams())
          .isEqualTo(version == 1 ? Map.of() : Map.of("query", version - 2));
    }
  }

  @Test
  void aKeyWithManyRowsIsHiddenWhole() throws IOException {
    TableDefinition keep = Tables.definition(1, OnDuplicate.KEEP, List.of());
    List<Entry> many =
        Stream.concat(
                Collections.nCopies(20_000, Entry.of(1, "old")).stream(),
                Stream.of(Entry.of(2, "other")))
            .toList();
    HashManifest table =
        new HashManifest(Tables.commit(1), keep, Tables.run(folder, keep, "", false, many))
            .plus(Tables.run(folder, keep, "", true, List.of(Entry.of(1, null))))
            .plus(Tables.run(folder, keep, "", false, List.of(Entry.of(1, "new"))));
    assertThat(Tables.lookUp(folder, table, Maps.keys(0, 3)))
        .containsExactly(Entry.of(1, "new"), Entry.of(2, "other"));
  }

  /** Workers that let another writer go first. */
  private Workers after(Executable other) {
    return new Workers() {
      @Override
      public <T> List<T> run(List<? extends Task<T>> tasks) throws IOException {
        assertThatCode(other::execute).doesNotThrowAnyException();
        return Workers.here(folder, share -> {}).run(tasks);
      }
    };
  }
}
