package io.massmap.format.internal.table;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.bytes.Parallel;
import io.massmap.format.internal.store.Folder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The changes that only name or reuse a version, of a table of any kind. Each takes a version's
 * number or tag, and returns the number of the version that it commits.
 */
public final class Versions {
  private final ManifestLog log;

  private interface Edit {
    TableVersion apply(History<TableVersion> history, Commit next) throws IOException;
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

  /** Commits an earlier version's rows, schema and label again. */
  public long rollback(String version) throws IOException {
    return commit(
        Operation.ROLLBACK,
        (history, next) -> {
          TableVersion earlier = history.at(version);
          return earlier.withCommit(next.withLabel(earlier.commit().label()));
        });
  }

  /** Makes a version the first of a new table, which shares nothing that either could change. */
  public long cloneTo(ManifestLog target, String version) throws IOException {
    TableVersion source = History.of(log, TableVersion.class).at(version);
    Folder folder = target.folder();
    if (!target.versions().isEmpty()
        || !TableFiles.foreign(folder).isEmpty()
        || !TableFiles.own(folder).isEmpty()) {
      throw new InvalidInputException(
          "Cannot clone to " + folder.location(), "it is not empty; choose a new folder");
    }
    Transaction transaction = new Transaction(target);
    List<String> names = source.fileNames();
    try {
      Parallel.forEach(names.size(), i -> copy(names.get(i), transaction));
      return transaction
          .commit(
              TableVersion.class,
              Operation.CLONE,
              (newest, next) -> {
                if (newest != null) {
                  throw CommitRefusedException.conflict(folder.location(), "created a table");
                }
                return Optional.of(source.withCommit(next.withLabel(source.commit().label())));
              })
          .orElseThrow()
          .version();
    } finally {
      transaction.abort();
    }
  }

  /** A name that is taken belongs to another clone into the same folder, and must stay. */
  private void copy(String name, Transaction transaction) {
    try {
      transaction.folder().copy(log.folder(), name);
      synchronized (transaction) {
        transaction.stage(List.of(name));
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot clone " + log.folder().locationOf(name), e);
    }
  }

  private long commit(Operation operation, Edit edit) throws IOException {
    History.of(log, TableVersion.class);
    return new Transaction(log)
        .commit(
            TableVersion.class,
            operation,
            (newest, next) -> {
              if (newest == null) {
                throw History.noTable(log);
              }
              return Optional.of(edit.apply(new History<>(log, TableVersion.class, newest), next));
            })
        .orElseThrow()
        .version();
  }
}
