package io.massmap.format.internal.table.commit;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.CommitUnknownException;
import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.MissingFolders;
import io.massmap.format.internal.table.Cleanup;
import io.massmap.format.internal.table.Commit;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.Nesting;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.Workers;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * One change to a table, from its first file to its commit. When another writer commits first, the
 * change is applied to that version instead. For one thread.
 */
public final class Transaction {
  private static final int MAX_ATTEMPTS = 100;
  private static final int MAX_PAUSE_MILLIS = 200;

  private final ManifestLog log;
  private final Clock clock;
  private final Instant start;
  private final Set<String> staged = new LinkedHashSet<>();

  /** Null if there was a table when the change began. */
  private final @Nullable MissingFolders missing;

  private @Nullable Publication lastAttempt;
  private boolean hasEnded;

  /** Makes a table's next version out of its newest. It may be asked several times. */
  public interface Change<V extends Manifest> {
    /**
     * Returns the next version, or nothing if there is nothing to do.
     *
     * @param newest null if there is no table
     * @throws CommitRefusedException if another writer has made the change impossible
     */
    Optional<V> apply(@Nullable V newest, Commit next) throws IOException;
  }

  /**
   * Begins a change, before any of its files is written. It leaves no trace by itself.
   *
   * @throws InvalidInputException if it would start a table inside or around another
   */
  public Transaction(ManifestLog log) {
    this(log, Clock.systemUTC());
  }

  public Transaction(ManifestLog log, Clock clock) {
    try {
      boolean isFirst = log.versions().isEmpty();
      if (isFirst) {
        Nesting.checkNewTable(log.folder(), List.of());
      }
      this.missing = isFirst ? MissingFolders.of(log.folder()) : null;
    } catch (IOException e) {
      throw log.cannotWrite(e);
    }
    log.checkCanCommit();
    this.log = log;
    this.clock = clock;
    this.start = clock.instant();
  }

  public Folder folder() {
    return log.folder();
  }

  /** Adopts new files, and deletes them in the end unless the committed version lists them. */
  public void stage(Collection<String> names) {
    staged.addAll(names);
  }

  /** Runs jobs, and stages the files that they return. */
  public List<List<PartFile>> stage(Workers workers, List<Workers.Job> jobs) throws IOException {
    List<List<PartFile>> results = jobs.isEmpty() ? List.of() : workers.run(jobs);
    results.forEach(files -> stage(files.stream().map(PartFile::name).toList()));
    return results;
  }

  /**
   * Returns the version that was published, if the change made one. This ends the transaction.
   *
   * @throws CommitUnknownException if it may have been published, as it may after an {@link Error};
   *     after any other exception it was not
   */
  public <V extends Manifest> Optional<V> commit(
      Class<V> kind, Operation operation, Change<V> change) throws IOException {
    if (hasEnded) {
      throw new IllegalStateException("This change to " + folder().location() + " has ended");
    }
    try {
      Optional<V> committed = publish(kind, operation, change);
      if (committed.isPresent()) {
        log.committed(committed.get());
        committed.get().fileNames().forEach(staged::remove);
        discardStaged();
      }
      return committed;
    } finally {
      abort();
    }
  }

  /**
   * Deletes the staged files, and the folders that were made for them. It may be called at any time
   * and after any failure: once a manifest may have been published, it deletes nothing.
   */
  public void abort() {
    hasEnded = true;
    if (lastAttempt == null || !lastAttempt.mayHaveSucceeded()) {
      discardStaged();
      if (missing != null) {
        Cleanup.removeUnborn(folder(), missing);
      }
    }
  }

  /** The first to be staged goes last, so that it can stand guard over the others. */
  private void discardStaged() {
    List<String> names = new ArrayList<>(staged);
    Collections.reverse(names);
    Cleanup.discard(folder(), names);
    staged.clear();
  }

  private <V extends Manifest> Optional<V> publish(
      Class<V> kind, Operation operation, Change<V> change) throws IOException {
    for (int attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
      V newest = log.latest(kind).orElse(null);
      Commit next =
          newest == null
              ? Commit.first(operation, clock.instant())
              : newest.commit().next(operation, clock.instant());
      if (!staged.isEmpty() && start.isBefore(next.orphansBefore())) {
        throw CommitRefusedException.conflict(
            folder().location(), "ran an expiry that may have deleted its files");
      }
      next.unknownFields().checkWritable(folder().location());
      Optional<V> version =
          change.apply(newest, next).map(changed -> kind.cast(completed(changed)));
      if (version.isEmpty() || publishAfter(newest, version.get())) {
        return version;
      }
      pause(attempt);
    }
    throw CommitRefusedException.conflict(
        folder().location(), "committed first " + MAX_ATTEMPTS + " times");
  }

  private Manifest completed(Manifest changed) {
    Commit commit = changed.commit().noEarlierThan(clock.instant());
    commit.unknownFields().checkWritable(folder().location());
    return changed.withCommit(changed.needsFormat2() ? commit.identified() : commit);
  }

  /** Applying a change may take long, and if its base has been expired since, so may its name. */
  private boolean publishAfter(@Nullable Manifest base, Manifest version) throws IOException {
    if (base == null) {
      // Another table may have been started since this change began.
      Nesting.checkNewTable(folder(), version.fileNames());
    } else if (!log.has(base.version())) {
      return false;
    }
    lastAttempt = new Publication(log, version);
    return lastAttempt.run();
  }

  /** Writers that have collided must not do so again in step. */
  private static void pause(int attempt) throws InterruptedIOException {
    try {
      Thread.sleep(ThreadLocalRandom.current().nextInt(Math.min(5 * attempt, MAX_PAUSE_MILLIS)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted before a commit");
    }
  }
}
