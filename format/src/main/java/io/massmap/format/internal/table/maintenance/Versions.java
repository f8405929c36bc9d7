package io.massmap.format.internal.table.maintenance;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.StorageException;
import io.massmap.format.internal.bytes.Parallel;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.table.Commit;
import io.massmap.format.internal.table.History;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.Nesting;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.TableFiles;
import io.massmap.format.internal.table.commit.Transaction;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/**
 * The changes that only name or reuse a version, of a table of any kind. Each takes a version's
 * number or tag, and returns the number of the version that it commits.
 */
public final class Versions {
  private final ManifestLog log;

  private interface Edit {
    Manifest apply(History<Manifest> history, Commit next) throws IOException;
  }

  public Versions(ManifestLog log) {
    this.log = log;
  }

  public long tag(String name, String version) throws IOException {
    return commit(
        Operation.TAG,
        (history, next) ->
            history.newest().withCommit(next.withTag(name, history.at(version).version())));
  }

  public long dropTag(String name) throws IOException {
    return commit(
        Operation.TAG,
        (history, next) -> {
          Map<String, Long> tags = new HashMap<>(next.tags());
          if (tags.remove(name) == null) {
            throw history.noTag(name);
          }
          return history.newest().withCommit(next.withTags(tags));
        });
  }

  /** Commits an earlier version's rows, schema, label and record of batches again. */
  public long rollback(String version) throws IOException {
    return commit(
        Operation.ROLLBACK,
        (history, next) -> {
          Manifest earlier = history.at(version);
          return earlier.withCommit(next.restoring(earlier.commit()));
        });
  }

  /** Makes a version the first of a new table, which shares nothing that either could change. */
  public long cloneTo(ManifestLog target, String version) throws IOException {
    Manifest source = History.of(log, Manifest.class).at(version);
    Folder folder = target.folder();
    List<String> names = source.fileNames();
    String claim = ManifestLog.FOLDER + "/" + UUID.randomUUID() + ManifestLog.DRAFT;
    checkEmpty(target, claim);
    for (String subfolder : names.stream().map(TableFiles::subfolderOf).distinct().toList()) {
      if (Nesting.isLinked(folder, subfolder)) {
        throw notEmpty(folder);
      }
    }
    Transaction transaction = new Transaction(target);
    try {
      // Two clones into one folder would use the same names, and the loser would delete the
      // winner's files. Each leaves a claim and then looks again, so at most one goes on.
      transaction.stage(List.of(claim));
      folder.create(claim).close();
      checkEmpty(target, claim);

      transaction.stage(names);
      Parallel.forEach(names.size(), i -> copy(names.get(i), folder));
      return transaction
          .commit(
              Manifest.class,
              Operation.CLONE,
              (newest, next) -> {
                if (newest != null) {
                  throw CommitRefusedException.conflict(folder.location(), "created a table");
                }
                return Optional.of(source.withCommit(next.restoring(source.commit())));
              })
          .orElseThrow()
          .version();
    } finally {
      transaction.abort();
    }
  }

  /** Another clone drops its claim only after its commit, so the versions are looked at last. */
  private static void checkEmpty(ManifestLog target, String claim) throws IOException {
    Folder folder = target.folder();
    if (!TableFiles.foreign(folder).isEmpty()
        || !TableFiles.own(folder).stream().allMatch(claim::equals)
        || !target.versions().isEmpty()) {
      throw notEmpty(folder);
    }
  }

  private static InvalidInputException notEmpty(Folder folder) {
    return new InvalidInputException(
        "Cannot clone to " + folder.location(), "it is not empty; choose a new folder");
  }

  private void copy(String name, Folder target) {
    try {
      target.copy(log.folder(), name);
    } catch (IOException e) {
      throw new StorageException("Cannot clone " + log.folder().locationOf(name), e);
    }
  }

  private long commit(Operation operation, Edit edit) throws IOException {
    History.of(log, Manifest.class);
    return new Transaction(log)
        .commit(
            Manifest.class,
            operation,
            (newest, next) -> {
              if (newest == null) {
                throw History.noTable(log);
              }
              return Optional.of(edit.apply(new History<>(log, Manifest.class, newest), next));
            })
        .orElseThrow()
        .version();
  }
}
