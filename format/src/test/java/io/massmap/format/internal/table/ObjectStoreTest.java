package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.CommitUnknownException;
import io.massmap.format.Retention;
import io.massmap.format.Threads;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.table.ObjectStore.Kind;
import io.massmap.format.internal.table.commit.CommitSteps;
import io.massmap.format.internal.table.maintenance.Expiry;
import io.massmap.format.internal.table.maintenance.Versions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * No acknowledged commit is lost on an object store. What a hook does in the middle of a request
 * stands for another process, since a thread never waits for its own turn.
 */
class ObjectStoreTest {
  private static final Retention NEWEST = new Retention(Duration.ZERO, 1);

  @TempDir Path root;
  @TempDir Path uploads;
  private ObjectStore store;
  private final AtomicBoolean fired = new AtomicBoolean();

  private ManifestLog log(Kind kind) throws IOException {
    store = new ObjectStore(kind, uploads);
    return new ManifestLog(store.folder(root.resolve("t")), !kind.isAtomic);
  }

  private static void append(ManifestLog log, int key) throws IOException {
    Tables.upsert(log, "", Maps.numbered(key + 1).get(key));
  }

  private static List<Entry> rows(ManifestLog log) throws IOException {
    Tables.assertWhole(log.folder());
    return Tables.scan(log.folder(), log.latest().orElseThrow());
  }

  private ObjectStore.Hook onceAtAManifest(ObjectStore.Hook action) {
    return name -> {
      if (name.endsWith(".json") && !fired.getAndSet(true)) {
        action.reach(name);
      }
    };
  }

  @ParameterizedTest
  @EnumSource
  void onlyAStoreThatKeepsToTheConditionNeedsNoSetting(Kind kind) throws IOException {
    ManifestLog log = new ManifestLog(new ObjectStore(kind, uploads).folder(root.resolve("a/t")));
    Throwable refusal = catchThrowable(log::checkCanCommit);
    if (kind.isAtomic) {
      assertThat(refusal).isNull();
    } else {
      assertThat(refusal)
          .isInstanceOf(CommitRefusedException.class)
          .hasMessageContaining("singleWriter");
    }
    assertThat(root).isEmptyDirectory();
  }

  @Test
  void aRequestThatFailsByChanceIsNotTakenForTheStoresRefusal() throws IOException {
    ManifestLog log = log(Kind.S3_IGNORING_THE_CONDITION);
    AtomicInteger puts = new AtomicInteger();
    store.beforePut =
        name -> {
          if (puts.incrementAndGet() == 2) {
            throw new IOException("503 Slow Down");
          }
        };
    assertThat(log.isAtomic()).isFalse();
    assertThat(puts).hasValue(4);
  }

  @Test
  void aStoreThatCannotBeWrittenIsReportedAsSuch() throws IOException {
    ManifestLog log = log(Kind.S3);
    store.beforePut =
        name -> {
          throw new IOException("403 Forbidden");
        };
    assertThatThrownBy(log::checkCanCommit).hasMessageContainingAll("Cannot write", "403");
    store.beforePut = name -> {};
    assertThat(log.isAtomic()).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void writersAndAnExpiryInOneJvmLoseNothing(Kind kind) throws IOException {
    ManifestLog shared = log(kind);
    append(shared, 0);
    // A slow request leaves the others time to find the same name free.
    store.beforePut = name -> LockSupport.parkNanos(name.endsWith(".json") ? 2_000_000 : 0);
    Threads.runTogether(
        4,
        thread -> {
          ManifestLog log = new ManifestLog(shared.folder(), !kind.isAtomic);
          try {
            for (int round = 0; round < 4; round++) {
              if (thread == 0) {
                Tables.age(Files.createFile(root.resolve("t/_massmap/orphan.draft")));
                assertThat(new Expiry(log, new Retention(Duration.ZERO, 99)).run().files())
                    .hasSize(1);
              } else {
                append(log, 3 * round + thread);
              }
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    assertThat(rows(shared)).containsExactlyInAnyOrderElementsOf(Maps.numbered(13));
    assertThat(shared.versions()).hasSize(13 + 4);
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GOOGLE", "AZURE_HIERARCHICAL"})
  void aWriterThatAnotherProcessOvertakesGoesOnTop(Kind kind) throws IOException {
    ManifestLog log = log(kind);
    store.beforePut = onceAtAManifest(name -> append(log, 1));
    append(log, 0);
    assertThat(rows(log)).containsExactlyInAnyOrderElementsOf(Maps.numbered(2));
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "GOOGLE"})
  void aRequestWhoseAnswerWasLostIsOurOwnCommit(Kind kind) throws IOException {
    ManifestLog log = log(kind);
    store.afterPut =
        onceAtAManifest(
            name -> {
              append(log, 1);
              throw new IOException("412 Precondition Failed");
            });
    append(log, 0);
    assertThat(log.versions()).containsExactly(1L, 2L);
    assertThat(rows(log)).containsExactlyInAnyOrderElementsOf(Maps.numbered(2));
  }

  @Test
  void aRequestThatIsTurnedAwayIsSentAgainButNotForEver() throws IOException {
    ManifestLog log = log(Kind.S3);
    ObjectStore.Hook conflict =
        name -> {
          if (name.endsWith(".json")) {
            throw new IOException("409 ConditionalRequestConflict");
          }
        };
    store.beforePut = onceAtAManifest(conflict);
    append(log, 0);
    assertThat(fired).isTrue();
    store.beforePut = conflict;
    assertThatThrownBy(() -> append(log, 1)).isInstanceOf(CommitUnknownException.class);
    assertThat(rows(log)).isEqualTo(Maps.numbered(1));
  }

  @Test
  void anErrorAfterAConditionalCreateDeletesNothing() throws IOException {
    ManifestLog log = log(Kind.S3);
    store.afterPut =
        onceAtAManifest(
            name -> {
              throw new OutOfMemoryError("injected");
            });
    assertThatThrownBy(() -> append(log, 0)).isInstanceOf(OutOfMemoryError.class);
    assertThat(rows(log)).isEqualTo(Maps.numbered(1));
  }

  @Test
  void aWriterThatOvertakesAnExpiryCommitsAfterIt() throws IOException {
    ManifestLog log = withTwoVersions();
    store.beforePut = onceAtAManifest(name -> append(log, 2));
    assertThat(new Expiry(log, NEWEST).run().versions()).containsExactly(1L);
    assertThat(History.of(log, HashManifest.class).describe())
        .extracting(VersionInfo::operation)
        .containsExactly("append", "expire", "append");
    assertThat(rows(log)).containsExactlyInAnyOrderElementsOf(Maps.numbered(3));
  }

  @Test
  void anExpiryGivesWayToAWriterThatIsPublishing() throws IOException {
    ManifestLog log = withTwoVersions();
    List<Throwable> refusals = new ArrayList<>();
    store.beforePut =
        onceAtAManifest(name -> refusals.add(catchThrowable(new Expiry(log, NEWEST)::run)));
    append(log, 2);
    assertThat(refusals).singleElement().isInstanceOf(CommitRefusedException.class);
    assertThat(log.versions()).containsExactly(1L, 2L, 3L);
    assertThat(rows(log)).containsExactlyInAnyOrderElementsOf(Maps.numbered(3));
  }

  @Test
  void whatDeadProcessesLeftStopsNobody() throws IOException {
    ManifestLog log = withTwoVersions();
    HashManifest second = log.latest().orElseThrow();
    Commit expiry = second.commit().next(Operation.EXPIRE, second.commit().time());
    byte[] json = ManifestJson.write(second.withCommit(expiry));
    Files.write(root.resolve("t").resolve(CommitSteps.draftName(expiry)), json);
    append(log, 2);
    assertThat(log.versions()).hasSize(4);

    Commit unfinished = log.latest().orElseThrow().commit().next(Operation.EXPIRE, expiry.time());
    Files.write(root.resolve("t").resolve(CommitSteps.draftName(unfinished)), new byte[] {'{'});
    append(log, 3);
    assertThat(log.versions()).hasSize(5);

    Commit write = log.latest().orElseThrow().commit().next(Operation.APPEND, expiry.time());
    Files.write(root.resolve("t").resolve(CommitSteps.draftName(write)), json);
    Tables.age(root);
    new Expiry(log, NEWEST).run();
    assertThat(log.folder().list(ManifestLog.FOLDER)).hasSize(2);
    assertThat(rows(log)).containsExactlyInAnyOrderElementsOf(Maps.numbered(4));
  }

  @ParameterizedTest
  @EnumSource(names = {"S3", "S3_WITH_AN_OLD_CLIENT"})
  void aCloneThatLosesAFolderToAnotherDeletesNoneOfItsFiles(Kind kind) throws IOException {
    ManifestLog log = log(kind);
    append(log, 0);
    ManifestLog target = new ManifestLog(store.folder(root.resolve("clone")), true);
    List<Throwable> outcomes = new ArrayList<>();
    store.beforePut =
        name -> {
          if (name.endsWith("." + Tables.LAYOUT.label()) && !fired.getAndSet(true)) {
            outcomes.add(catchThrowable(() -> new Versions(log).cloneTo(target, "1")));
          }
        };
    outcomes.add(catchThrowable(() -> new Versions(log).cloneTo(target, "1")));
    assertThat(outcomes).hasSize(2).containsOnlyOnce((Throwable) null);
    assertThat(rows(target)).isEqualTo(Maps.numbered(1));
    assertThat(TableFiles.own(target.folder())).hasSize(1);
  }

  private ManifestLog withTwoVersions() throws IOException {
    ManifestLog log = log(Kind.S3_WITH_AN_OLD_CLIENT);
    append(log, 0);
    append(log, 1);
    return log;
  }
}
