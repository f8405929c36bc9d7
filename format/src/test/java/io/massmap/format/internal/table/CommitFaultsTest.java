package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.CommitUnknownException;
import io.massmap.format.Retention;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.HostileFolder.Failure;
import io.massmap.format.internal.table.HostileFolder.Step;
import io.massmap.format.internal.table.commit.Transaction;
import io.massmap.format.internal.table.maintenance.Compaction;
import io.massmap.format.internal.table.maintenance.Expiry;
import io.massmap.format.internal.table.maintenance.Versions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever fails, at whichever step, nothing is deleted unless the commit certainly failed. */
class CommitFaultsTest {
  private static final HashManifest OLD = Tables.empty(1, 1);
  private static final HashManifest NEW = Tables.empty(2, 2);

  /** The changes that fail. The first three start a table. */
  enum Change {
    CREATE,
    CREATE_VECTORS,
    CLONE,
    APPEND_AND_MERGE,
    COMPACT,
    EXPIRE;

    boolean isFirst() {
      return compareTo(CLONE) <= 0;
    }
  }

  @TempDir Path root;
  private Folder real;

  @BeforeEach
  void commitOldVersion() {
    real = new LocalFolder(root.resolve("t"));
    Tables.publish(new ManifestLog(real), OLD);
  }

  static Stream<Arguments> changesAndFailures() {
    return Arrays.stream(Change.values())
        .flatMap(change -> Arrays.stream(Failure.values()).map(how -> Arguments.of(change, how)));
  }

  @ParameterizedTest
  @MethodSource("changesAndFailures")
  void eachStepFailsInTurn(Change change, Failure failure) throws IOException {
    ManifestLog source = new ManifestLog(new LocalFolder(root.resolve("source")));
    Tables.upsert(source, "01", Entry.of(1, "row"));
    Tables.upsert(source, "01", Entry.of(2, "row"));
    Tables.upsert(source, "01", Entry.of(3, "row"));
    Set<Step> fired = EnumSet.noneOf(Step.class);
    for (int failing = 1; ; failing++) {
      Path top = root.resolve("attempt" + failing);
      Path path = top.resolve("t");
      if (!change.isFirst()) {
        Tables.copy(root.resolve("source"), path);
      }
      Folder disk = new LocalFolder(path);
      long before = new ManifestLog(disk).versions().size();
      AtomicInteger left = new AtomicInteger(failing);
      List<Step> reached = new ArrayList<>();
      HostileFolder folder =
          new HostileFolder(disk, failure)
              .failing(step -> reached.add(step) && left.decrementAndGet() == 0);

      Throwable thrown = catchThrowable(() -> apply(change, new ManifestLog(folder), source));
      Thread.interrupted();

      String story = "%s after %s".formatted(thrown, reached);
      boolean isPublished = new ManifestLog(disk).has(before + 1);
      if (thrown == null || reached.contains(Step.AFTER_PUBLISH)) {
        assertThat(isPublished).as(story).isTrue();
      }
      if (isPublished && change != Change.EXPIRE && thrown instanceof Exception) {
        assertThat(thrown).as(story).isInstanceOf(CommitUnknownException.class);
      }
      if (isPublished || !change.isFirst()) {
        Tables.assertWhole(disk);
      } else if (!reached.contains(Step.BEFORE_PUBLISH)) {
        assertThat(top).as(story).doesNotExist();
      }
      if (folder.fired().isEmpty()) {
        assertThat(thrown).isNull();
        assertThat(fired).containsExactlyInAnyOrderElementsOf(Set.copyOf(reached));
        break;
      }
      fired.addAll(folder.fired());
    }
    assertThat(fired).contains(Step.CREATE, Step.CLOSE, Step.AFTER_PUBLISH, Step.DELETE);
  }

  private static void apply(Change change, ManifestLog log, ManifestLog source) throws IOException {
    switch (change) {
      case CREATE, APPEND_AND_MERGE -> appendAsSparkDoes(log);
      case CREATE_VECTORS -> Tables.appendVectors(log);
      case CLONE -> new Versions(source).cloneTo(log, "3");
      case COMPACT -> Compaction.compact(log, Workers.here(log.folder(), share -> {}));
      case EXPIRE -> new Expiry(log, new Retention(Duration.ZERO, 2)).run();
    }
  }

  /** Spark aborts after any failure, and hands over the files of its tasks once more. */
  private static void appendAsSparkDoes(ManifestLog log) throws IOException {
    Transaction transaction = new Transaction(log);
    List<PartFile> run = new ArrayList<>();
    try {
      run.addAll(Tables.run(log.folder(), Tables.PARTITIONED, "01", false, Maps.numbered(1)));
      run.addAll(Tables.run(log.folder(), Tables.PARTITIONED, "02", false, Maps.numbered(1)));
      transaction.stage(run.stream().map(PartFile::name).toList());
      Tables.append(transaction, Tables.PARTITIONED, run, 3);
    } catch (Throwable e) {
      transaction.stage(run.stream().map(PartFile::name).toList());
      transaction.abort();
      throw e;
    }
  }

  @Test
  void aChangeThatWasAbortedCannotCommitItsDeletedFiles() throws IOException {
    Transaction transaction = new Transaction(new ManifestLog(real));
    List<PartFile> run = Tables.stage(transaction, OLD.definition(), Maps.numbered(1));
    transaction.abort();
    assertThatThrownBy(() -> Tables.append(transaction, OLD.definition(), run, 8))
        .isInstanceOf(IllegalStateException.class);
    assertLatest(OLD);
  }

  @Test
  void aFirstWriteThatFailsSparesTheFoldersThatWereThere() throws IOException {
    Path prepared = Files.createDirectory(root.resolve("prepared"));
    for (Path path : List.of(prepared, prepared.resolve("a/b/t"))) {
      Transaction transaction = new Transaction(new ManifestLog(new LocalFolder(path)));
      assertThat(prepared).isEmptyDirectory();
      Tables.stage(transaction, OLD.definition(), Maps.numbered(1));
      transaction.abort();
      assertThat(prepared).isEmptyDirectory();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CHECKED", "UNCHECKED"})
  void aFailedDraftIsARefusal(Failure failure) throws IOException {
    for (Step step : List.of(Step.CREATE, Step.WRITE, Step.CLOSE)) {
      assertThat(commit(new HostileFolder(real, failure), step))
          .isInstanceOf(CommitRefusedException.class);
      assertLatest(OLD);
      assertThat(real.list("_massmap")).hasSize(1);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CHECKED", "UNCHECKED"})
  void aFailureWhilePublishingIsUnknown(Failure failure) throws IOException {
    assertThat(commit(new HostileFolder(real, failure), Step.BEFORE_PUBLISH))
        .isInstanceOf(CommitUnknownException.class);
    assertLatest(OLD);
    assertThat(commit(new HostileFolder(real, failure), Step.AFTER_PUBLISH))
        .isInstanceOf(CommitUnknownException.class)
        .hasMessageContaining("0002.json");
    assertLatest(NEW);
  }

  @Test
  void aWriterDoesNotLoseARaceToItself() throws IOException {
    Folder folder = new HostileFolder(real, Failure.CHECKED).repeatingPublish();
    assertThat(Tables.publish(new ManifestLog(folder), NEW)).isTrue();
    assertLatest(NEW);
  }

  @Test
  void aRepeatedRequestForAnExpiredNumberIsNotAcknowledged() throws IOException {
    ManifestLog log = new ManifestLog(real);
    Tables.publish(log, NEW);
    Tables.publish(log, Tables.empty(3, 1));
    new Expiry(log, new Retention(Duration.ZERO, 1)).run();
    Folder folder = new HostileFolder(real, Failure.CHECKED).repeatingPublish();
    assertThatThrownBy(() -> Tables.publish(new ManifestLog(folder), NEW))
        .isInstanceOf(CommitUnknownException.class);
  }

  @ParameterizedTest
  @EnumSource(names = {"CHECKED", "UNCHECKED"})
  void aTakenNameThatCannotBeReadIsUnknown(Failure failure) throws IOException {
    assertThat(commit(new HostileFolder(real, failure).repeatingPublish(), Step.OPEN))
        .isInstanceOf(CommitUnknownException.class);
    assertLatest(NEW);
  }

  @ParameterizedTest
  @EnumSource(names = {"CHECKED", "UNCHECKED"})
  void aDraftThatCannotBeDeletedDoesNotFailTheCommit(Failure failure) throws IOException {
    assertThat(commit(new HostileFolder(real, failure), Step.DELETE)).isNull();
    assertLatest(NEW);
  }

  private Throwable commit(HostileFolder folder, Step step) {
    Throwable failure =
        catchThrowable(() -> Tables.publish(new ManifestLog(folder.failing(step::equals)), NEW));
    assertThat(folder.fired()).containsOnly(step);
    return failure;
  }

  private void assertLatest(HashManifest expected) throws IOException {
    assertThat(new ManifestLog(real).latest()).contains(expected);
  }
}
