package io.massmap.format.internal.table;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.CommitUnknownException;
import io.massmap.format.internal.store.Folder;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Clock;
import java.time.Instant;
import java.util.Collection;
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

  /** Makes a table's next version out of its newest. It may be asked several times. */
  public interface Change<V extends TableVersion> {
    /**
     * Returns the next version, or nothing if there is nothing to do.
     *
     * @param newest null if there is no table
     * @throws CommitRefusedException if another writer has made the change impossible
     */
    Optional<V> apply(@Nullable V newest, Commit next) throws IOException;
  }

  /** Begins a change, before any of its files is written. */
  public Transaction(ManifestLog log) {
    this(log, Clock.systemUTC());
  }

  Transaction(ManifestLog log, Clock clock) {
    log.checkCanCommit();
    this.log = log;
    this.clock = clock;
    this.start = clock.instant();
  }

  public Folder folder() {
    return log.folder();
  }

  /** Takes over new files, and deletes them in the end unless the committed version lists them. */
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
   * Returns the version that was published, if the change made one.
   *
   * @throws CommitUnknownException if it may have been published; after any other error it was not
   */
  public <V extends TableVersion> Optional<V> commit(
      Class<V> kind, Operation operation, Change<V> change) throws IOException {
    try {
      Optional<V> committed = publish(kind, operation, change);
      committed.ifPresent(version -> version.fileNames().forEach(staged::remove));
      return committed;
    } catch (CommitUnknownException e) {
      staged.clear();
      throw e;
    } finally {
      abort();
    }
  }

  /** Deletes the staged files. After a commit there are none. */
  public void abort() {
    staged.forEach(log::discard);
    staged.clear();
  }

  private <V extends TableVersion> Optional<V> publish(
      Class<V> kind, Operation operation, Change<V> change) throws IOException {
    for (int attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
      V newest = log.latest(kind).orElse(null);
      Commit next =
          newest == null
              ? Commit.first(operation, clock.instant())
              : newest.commit().next(operation, clock.instant());
      if (!staged.isEmpty() && start.isBefore(next.straysBefore())) {
        throw CommitRefusedException.conflict(
            folder().location(), "expired files as old as its own");
      }
      Optional<V> version =
          change
              .apply(newest, next)
              .map(
                  changed ->
                      kind.cast(
                          changed.withCommit(changed.commit().noEarlierThan(clock.instant()))));
      if (version.isEmpty() || publishAfter(newest, version.get())) {
        return version;
      }
      pause(attempt);
    }
    throw CommitRefusedException.conflict(
        folder().location(), "committed first " + MAX_ATTEMPTS + " times");
  }

  /** Applying a change may take long, and if its base has been expired since, so may its name. */
  private boolean publishAfter(@Nullable TableVersion base, TableVersion version)
      throws IOException {
    return (base == null || log.has(base.version())) && log.commit(version);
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
