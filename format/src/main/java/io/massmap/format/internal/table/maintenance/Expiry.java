package io.massmap.format.internal.table.maintenance;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.Expired;
import io.massmap.format.Retention;
import io.massmap.format.internal.table.Cleanup;
import io.massmap.format.internal.table.Commit;
import io.massmap.format.internal.table.History;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.Nesting;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.TableFiles;
import io.massmap.format.internal.table.commit.Transaction;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;

/**
 * Removes old versions, files that no version lists, and empty partition folders. It touches no
 * file that may be another table's.
 *
 * <p>It commits what it is going to remove before it deletes anything. A rollback, a tag or a slow
 * write therefore either comes first and is spared, or comes later and is refused.
 */
public final class Expiry {
  /** A file that no version lists may belong to a write that is still running. */
  private static final Duration MIN_ORPHAN_AGE = Duration.ofDays(1);

  private final ManifestLog log;
  private final Retention retention;
  private final Instant now;

  public Expiry(ManifestLog log, Retention retention) {
    this(log, retention, Instant.now());
  }

  public Expiry(ManifestLog log, Retention retention, Instant now) {
    this.log = log;
    this.retention = retention;
    this.now = now;
  }

  /** Returns what {@link #run} would remove, and changes nothing. */
  public Expired dryRun() throws IOException {
    return dryRun(share -> {});
  }

  /** The same, and reports what share of the work is done. */
  public Expired dryRun(DoubleConsumer progress) throws IOException {
    return removedUnder(decide(History.of(log, Manifest.class)), progress);
  }

  public Expired run() throws IOException {
    return run(share -> {});
  }

  /** Reports progress: a quarter for each of two searches for files, and half for deleting them. */
  public Expired run(DoubleConsumer progress) throws IOException {
    // Deciding takes long, so to do it in each attempt would lose every race with a busy writer.
    Commit decided = decide(History.of(log, Manifest.class));
    Expired expired =
        removedUnder(decided, share -> progress.accept(share / 4)).files().isEmpty()
            ? new Expired(List.of(), List.of())
            : remove(decided, progress);
    Cleanup.removeEmptyPartitions(log.folder());
    return expired;
  }

  private Expired remove(Commit decided, DoubleConsumer progress) throws IOException {
    new Transaction(log)
        .commit(
            Manifest.class,
            Operation.EXPIRE,
            (newest, next) -> {
              if (newest == null) {
                throw History.noTable(log);
              }
              if (newest.version() < decided.version()) {
                throw CommitRefusedException.conflict(
                    log.folder().location(), "replaced the table");
              }
              return Optional.of(
                  newest.withCommit(
                      next.withExpiry(decided.expiredBefore(), decided.orphansBefore())));
            });
    Commit newest = newestCommit();
    Expired expired = removedUnder(newest, share -> progress.accept((1 + share) / 4));
    // Another expiry may have taken away a version that was to tell which files are in use.
    Commit afterwards = newestCommit();
    if (afterwards.expiredBefore() != newest.expiredBefore()
        || !afterwards.tags().entrySet().containsAll(newest.tags().entrySet())) {
      throw CommitRefusedException.conflict(
          log.folder().location(), "expired versions or dropped a tag");
    }
    int deleted = 0;
    for (String name : expired.files()) {
      log.folder().delete(name);
      progress.accept((1 + (double) ++deleted / expired.files().size()) / 2);
    }
    return expired;
  }

  private Commit newestCommit() throws IOException {
    return History.of(log, Manifest.class).newest().commit();
  }

  /** The newest commit, as it would be with this expiry. */
  private Commit decide(History<Manifest> history) throws IOException {
    Commit newest = history.newest().commit();
    List<Long> versions =
        history.versions().stream().filter(version -> version >= newest.expiredBefore()).toList();
    int kept = 0;
    // A query may have begun at any time before its version was succeeded.
    while (kept < versions.size() - retention.versions()
        && !isWithin(history.at(versions.get(kept + 1)).commit().time(), retention.age())) {
      kept++;
    }
    Duration orphanAge = Collections.max(List.of(retention.age(), MIN_ORPHAN_AGE));
    return newest.withExpiry(
        versions.get(kept),
        isWithin(Instant.EPOCH, orphanAge) ? Instant.EPOCH : now.minus(orphanAge));
  }

  private boolean isWithin(Instant time, Duration age) {
    return Duration.between(time, now).compareTo(age) < 0;
  }

  /** The manifests come last, so that the next expiry can finish one that is cut short. */
  private Expired removedUnder(Commit commit, DoubleConsumer progress) throws IOException {
    Set<String> present = new HashSet<>(TableFiles.own(log.folder()));
    List<Long> removed = new ArrayList<>();
    Set<String> ofRemoved = new HashSet<>();
    Set<String> inUse = new HashSet<>();
    List<Long> versions = log.versions();
    int read = 0;
    for (long version : versions) {
      boolean stays = version > commit.version() || commit.retains(version);
      if (!stays) {
        removed.add(version);
      }
      (stays ? inUse : ofRemoved).addAll(filesOf(version, stays));
      progress.accept((double) ++read / versions.size() / 2);
    }
    // A link between two of its folders would show a file that is in use under a second name.
    Set<String> spared = inUse.stream().map(Expiry::lastStep).collect(Collectors.toSet());
    // The table around this one may have files here, which would look like orphans.
    boolean isShared = Nesting.mayBePartition(log.folder());
    Set<String> candidates = new TreeSet<>(present);
    candidates.addAll(ofRemoved);
    List<String> files = new ArrayList<>();
    int seen = 0;
    for (String name : candidates) {
      progress.accept((1 + (double) ++seen / candidates.size()) / 2);
      if (spared.contains(lastStep(name))) {
        continue;
      }
      if (ofRemoved.contains(name)) {
        if (present.contains(name) || isInSharedFolder(name)) {
          files.add(name);
        }
      } else if (!(isShared && PartFile.isPartName(name))
          && isFromBefore(name, commit.orphansBefore())) {
        files.add(name);
      }
    }
    removed.forEach(version -> files.add(ManifestLog.nameOf(version)));
    return new Expired(removed, files);
  }

  /** Whether one of this table's files lies in another's folder or behind a link, and may go. */
  private boolean isInSharedFolder(String name) throws IOException {
    return log.modified(name).isPresent()
        && !Nesting.leadsIntoAnotherTable(log.folder(), TableFiles.subfolderOf(name));
  }

  private static String lastStep(String name) {
    return name.substring(TableFiles.subfolderOf(name).length());
  }

  private List<String> filesOf(long version, boolean stays) throws IOException {
    try {
      return log.read(version, Manifest.class).fileNames();
    } catch (FileNotFoundException | NoSuchFileException e) {
      if (stays) {
        throw CommitRefusedException.conflict(log.folder().location(), "expired versions");
      }
      return List.of();
    }
  }

  private boolean isFromBefore(String name, Instant time) throws IOException {
    return log.modified(name).filter(modified -> modified.isBefore(time)).isPresent();
  }
}
