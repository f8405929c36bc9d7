package io.massmap.format.internal.table;

import io.massmap.format.internal.file.BuildOptions;
import io.massmap.format.internal.file.Entry;
import io.massmap.format.internal.file.Maps;
import io.massmap.format.internal.file.MassMapBuilder;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.store.Folder;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Small tables with 64-bit keys. */
final class Tables {
  static final String FIRST_MANIFEST = "_massmap/0000000000000000001.json";

  private Tables() {}

  static TableDefinition definition(int parts) {
    return definition(parts, OnDuplicate.FAIL, List.of());
  }

  static TableDefinition definition(int parts, OnDuplicate policy, List<String> partitionBy) {
    return new TableDefinition(
        "{}",
        List.of("id"),
        partitionBy,
        KeyType.of(KeyField.I64),
        "alloc::string::String",
        parts,
        true,
        policy,
        null,
        0,
        null,
        BuildOptions.MAX_BUCKET_SIZE,
        false);
  }

  static Commit commit(long version) {
    return new Commit(
        version, Instant.EPOCH, "overwrite", version, null, Map.of(), Map.of(), 1, Instant.EPOCH);
  }

  /** A version with no rows, which its number of parts tells from others. */
  static Manifest empty(long version, int parts) {
    return new Manifest(commit(version), definition(parts), List.of());
  }

  /** Writes the parts, and returns the manifest that would publish them. */
  static Manifest write(Folder folder, long version, int parts, List<Entry> entries)
      throws IOException {
    return empty(version, parts).withFiles(run(folder, definition(parts), "", false, entries));
  }

  /** Writes one run of one partition. */
  static List<PartFile> run(
      Folder folder, TableDefinition table, String partition, boolean deletes, List<Entry> entries)
      throws IOException {
    List<PartFile> files = new ArrayList<>();
    for (Map.Entry<Integer, List<Entry>> part : Maps.route(entries, table.parts()).entrySet()) {
      BuildOptions options =
          deletes ? table.tombstoneOptions(part.getKey()) : table.buildOptions(part.getKey());
      try (MassMapBuilder builder = options.newBuilder()) {
        Maps.addAll(builder, part.getValue());
        String subfolder = partition.isEmpty() ? "" : PartTarget.subfolder("p", partition);
        new PartTarget(partition, subfolder, part.getKey(), deletes)
            .write(folder, builder)
            .ifPresent(files::add);
      }
    }
    return files;
  }

  /** Writes a run, and stages it. */
  static List<PartFile> stage(Transaction transaction, TableDefinition table, List<Entry> entries)
      throws IOException {
    List<PartFile> run = run(transaction.folder(), table, "", false, entries);
    transaction.stage(run.stream().map(PartFile::name).toList());
    return run;
  }

  /** Commits a run on top of the newest version, and keeps each part to so many files. */
  static Manifest append(
      Transaction transaction, TableDefinition table, List<PartFile> run, int maxRuns)
      throws IOException {
    Compaction compaction =
        new Compaction(transaction, Workers.here(transaction.folder(), share -> {}));
    return transaction
        .commit(
            Manifest.class,
            Operation.APPEND,
            (newest, next) ->
                Optional.of(
                    compaction.bound(
                        new Manifest(next, table, newest == null ? List.of() : newest.files())
                            .plus(run),
                        maxRuns)))
        .orElseThrow();
  }

  static List<Entry> lookUp(Folder folder, Manifest manifest, List<String> keys) {
    try (OpenParts parts = new OpenParts(folder)) {
      return Maps.lookUp(manifest.newLookup(parts::forLookups), keys);
    }
  }

  static List<Entry> scan(Folder folder, Manifest manifest) {
    List<Entry> all = new ArrayList<>();
    try (OpenParts parts = new OpenParts(folder)) {
      for (int i = 0; i < manifest.files().size(); i++) {
        PartFile file = manifest.files().get(i);
        if (!file.deletes()) {
          all.addAll(Maps.scan(manifest.runsFrom(i).scanOldest(0, file.buckets(), parts)));
        }
      }
    }
    return all;
  }
}
