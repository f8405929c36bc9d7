package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.table.Commit;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.JobResources;
import io.massmap.format.internal.table.OnDuplicate;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.Runs;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.format.internal.table.TableSummary;
import io.massmap.format.internal.table.Workers;
import io.massmap.format.internal.table.maintenance.LatestRows;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.read.MicroBatch;
import io.massmap.spark.internal.read.RowFilter;
import io.massmap.spark.internal.source.table.Constraints;
import io.massmap.spark.internal.source.table.Partitions;
import io.massmap.spark.internal.write.schema.Nullability;
import io.massmap.spark.internal.write.task.GreatestValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Makes a write's files the next version. An append or a delete goes on top of whatever has been
 * committed meanwhile. An overwrite or a statement does not replace rows that it has never seen.
 *
 * @param base the version that was the newest when the write began
 * @param declared see {@link WriteRequest}
 */
record WriteCommit(
    WriteIntent intent,
    VersionNames names,
    @Nullable HashManifest base,
    @Nullable StructType declared) {
  /** Drops those rows of a part's newest run whose {@code orderBy} is less than a live row's. */
  private record DropOlderRows(Runs runs) implements Workers.Job {
    @Override
    public List<PartFile> run(JobResources resources) throws IOException {
      Comparator<byte[]> order =
          GreatestValue.by(
              RowLayout.of(runs.table()), Objects.requireNonNull(runs.table().orderBy()));
      return LatestRows.write(runs, order, resources).stream().toList();
    }
  }

  /** Returns the new version, if there was anything to commit. */
  OptionalLong commit(
      TableTransaction table,
      TableDefinition definition,
      List<PartFile> written,
      TableSummary added) {
    if (!intent.filters().isEmpty()) {
      refuseRowsOutsideFilters(Partitions.of(definition), written);
    }
    BaseVersion basis = intent.basis();
    Operation operation =
        basis != null
            ? basis.operation()
            : base == null
                ? Operation.CREATE
                : switch (intent.kind()) {
                  case APPEND -> Operation.APPEND;
                  case DELETE -> Operation.DELETE;
                  default -> Operation.OVERWRITE;
                };
    return table.commit(
        operation,
        (newest, next) -> {
          if (newest == null && base != null) {
            throw table.conflict("removed the table");
          }
          if (newest != null && isNeedless(newest, written)) {
            return Optional.empty();
          }
          if (basis != null
              && newest != null
              && (base == null
                  || (operation == Operation.SYNC
                      && base.commit().rowsVersion() != newest.commit().rowsVersion()))) {
            throw table.conflict(base == null ? "created a table" : "changed the table");
          }
          HashManifest kept =
              newest == null
                  ? new HashManifest(next, definition, List.of())
                  : kept(table, newest, definition, written);
          if (basis != null && operation != Operation.SYNC) {
            new RowConflicts(table, basis, written).check(kept);
          }
          TableSummary summary = kept.files().isEmpty() ? added : kept.summary().plus(added);
          return Optional.of(
              table
                  .plus(kept, winners(table, kept, written))
                  .withSummary(summary)
                  .withCommit(named(next)));
        });
  }

  private void refuseRowsOutsideFilters(Partitions partitions, List<PartFile> written) {
    Set<PartFile> inside = Set.copyOf(partitions.matching(written, intent.filters()));
    for (PartFile file : written) {
      if (!inside.contains(file)) {
        throw new InvalidInputException(
            "Cannot overwrite where " + RowFilter.describe(intent.filters()),
            "some new rows are in %s, which does not meet that; filter them out, or widen the condition"
                .formatted(partitions.subfolder(file.partition())));
      }
    }
  }

  private boolean isNeedless(HashManifest newest, List<PartFile> written) {
    MicroBatch batch = intent.batch();
    BaseVersion basis = intent.basis();
    if (basis != null) {
      return written.isEmpty() && basis.operation() != Operation.SYNC;
    }
    if (batch == null) {
      return intent.kind() == WriteIntent.Kind.CREATE_IF_ABSENT;
    }
    return newest.commit().hasBatch(batch.query(), batch.number())
        || (written.isEmpty() && intent.kind() != WriteIntent.Kind.REPLACE);
  }

  private Commit named(Commit next) {
    Commit named =
        names.apply(next, intent.keepsDefinition()).withNotes(intent.notes().apply(next.notes()));
    MicroBatch batch = intent.batch();
    return batch == null ? named : named.withBatch(batch.query(), batch.number());
  }

  /** What stays of the newest version, under the definition that the next is to have. */
  private HashManifest kept(
      TableTransaction table, HashManifest newest, TableDefinition ours, List<PartFile> written) {
    if (intent.kind() == WriteIntent.Kind.CREATE) {
      throw table.conflict("created a table");
    }
    if (intent.keepsDefinition()
        && !fit(newest.definition(), base == null ? ours : base.definition())) {
      throw table.conflict("changed the table's columns or options");
    }
    List<PartFile> replaced = intent.replaced(newest, declared, written);
    boolean isSeen =
        base == null
            ? replaced.isEmpty()
            : base.commit().rowsVersion() == newest.commit().rowsVersion()
                || replaced.equals(intent.replaced(base, declared, written));
    if (!isSeen) {
      throw table.conflict("changed the rows that it was to replace");
    }
    List<PartFile> files = TableTransaction.minus(newest, replaced).files();
    if (!files.isEmpty() && !newest.definition().routesLike(ours)) {
      throw table.conflict(
          newest.definition().parts() != ours.parts()
              ? "changed the table's number of parts"
              : "changed the boundaries of the table's parts");
    }
    if (!intent.keepsDefinition()) {
      return new HashManifest(newest.commit(), ours, files, newest.summary());
    }
    StructType theirs = RowLayout.of(newest.definition()).schema();
    return newest
        .withFiles(files)
        .withColumns(Nullability.admit(ours, theirs, List.of(theirs.fieldNames())));
  }

  /** Whether two definitions differ at most in their parts, and in the nulls that they have had. */
  private static boolean fit(TableDefinition one, TableDefinition other) {
    return one.withParts(other.parts(), other.fixedParts())
            .withSchema("", "")
            .equals(other.withSplits(List.of()).withSchema("", ""))
        && Constraints.areEqual(RowLayout.of(one).schema(), RowLayout.of(other).schema());
  }

  /** Deciding {@code latest} here lets every reader simply take the newest run. */
  private List<PartFile> winners(TableTransaction table, HashManifest kept, List<PartFile> written)
      throws IOException {
    if (kept.definition().onDuplicate() != OnDuplicate.LATEST || intent.basis() != null) {
      return written;
    }
    Set<PartFile> winners = new LinkedHashSet<>(written);
    List<Workers.Job> jobs = new ArrayList<>();
    for (Runs runs : kept.plus(written).runs()) {
      PartFile newest = runs.files().get(runs.files().size() - 1);
      if (runs.files().size() > 1 && !newest.deletes() && winners.remove(newest)) {
        jobs.add(new DropOlderRows(runs));
      }
    }
    table.transaction.stage(table.workers, jobs).forEach(winners::addAll);
    return List.copyOf(winners);
  }
}
