package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.lookup.LiveRows;
import io.massmap.format.internal.lookup.Rows;
import io.massmap.format.internal.lookup.TableLookup;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.table.commit.CommitSteps;
import io.massmap.format.internal.table.commit.Transaction;
import io.massmap.format.internal.table.maintenance.Compaction;
import io.massmap.format.internal.table.maintenance.TableCheck;
import io.massmap.format.internal.vector.ElementType;
import io.massmap.format.internal.vector.VectorShape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Small tables with 64-bit keys. */
final class Tables {
  /** The layout of the tables that name none. */
  static final Layout LAYOUT =
      Layout.ofLabel(System.getProperty("massmap.layout", "massmap")).orElseThrow();

  static final String FIRST_MANIFEST = "_massmap/0000000000000000001.json";
  static final String SCHEMA =
      "{\"type\":\"struct\",\"fields\":[{\"name\":\"id\",\"type\":\"long\",\"nullable\":false,\"metadata\":{}},{\"name\":\"name\",\"type\":\"string\",\"nullable\":true,\"metadata\":{}}]}";
  static final TableDefinition PARTITIONED = definition(1, OnDuplicate.FAIL, List.of("name"));

  private Tables() {}

  /** Publishes a version under its own number, and returns false if that is taken. */
  static boolean publish(ManifestLog log, Manifest version) {
    return CommitSteps.publish(log, version);
  }

  static TableDefinition definition(int parts) {
    return definition(parts, OnDuplicate.FAIL, List.of());
  }

  static TableDefinition definition(int parts, OnDuplicate policy, List<String> partitionBy) {
    return definition(LAYOUT, parts, policy, partitionBy);
  }

  static TableDefinition definition(Layout layout, int parts) {
    return definition(layout, parts, OnDuplicate.FAIL, List.of());
  }

  static TableDefinition definition(
      Layout layout, int parts, OnDuplicate policy, List<String> partitionBy) {
    return new TableDefinition(
        SCHEMA,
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
        false,
        layout,
        FieldIds.BY_POSITION,
        TableRange.NONE);
  }

  static Commit commit(long version) {
    return new Commit(
        version,
        Instant.EPOCH,
        "overwrite",
        version,
        null,
        Map.of(),
        Map.of(),
        1,
        Instant.EPOCH,
        LAYOUT == Layout.MASSMAP ? null : "an id",
        TableNotes.NONE,
        UnknownFields.NONE);
  }

  /** A version with no rows, which its number of parts tells from others. */
  static HashManifest empty(long version, int parts) {
    return new HashManifest(commit(version), definition(parts), List.of());
  }

  /** Writes the parts, and returns the manifest that would publish them. */
  static HashManifest write(Folder folder, long version, int parts, List<Entry> entries)
      throws IOException {
    return empty(version, parts).withFiles(run(folder, definition(parts), "", false, entries));
  }

  /** Writes one run of one partition. */
  static List<PartFile> run(
      Folder folder, TableDefinition table, String partition, boolean deletes, List<Entry> entries)
      throws IOException {
    String subfolder = partition.isEmpty() ? "" : PartTarget.subfolder("p", partition);
    return run(folder, table, partition, subfolder, deletes, entries);
  }

  /** Writes one run of rows in a chosen subfolder. */
  static List<PartFile> run(
      Folder folder, TableDefinition table, String partition, String subfolder, List<Entry> entries)
      throws IOException {
    return run(folder, table, partition, subfolder, false, entries);
  }

  private static List<PartFile> run(
      Folder folder,
      TableDefinition table,
      String partition,
      String subfolder,
      boolean deletes,
      List<Entry> entries)
      throws IOException {
    List<PartFile> files = new ArrayList<>();
    for (Map.Entry<Integer, List<Entry>> part : Maps.route(entries, table.parts()).entrySet()) {
      SortSpace space = SortSpace.defaults();
      try (PartBuilder builder =
          deletes
              ? table.newTombstoneBuilder(part.getKey(), space)
              : table.newBuilder(part.getKey(), Duplicates.keep(), space)) {
        Maps.addAll(builder, part.getValue());
        new PartTarget(partition, subfolder, part.getKey(), deletes, table.layout())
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
  static HashManifest append(
      Transaction transaction, TableDefinition table, List<PartFile> run, int maxRuns)
      throws IOException {
    Compaction compaction =
        new Compaction(transaction, Workers.here(transaction.folder(), share -> {}));
    return transaction
        .commit(
            HashManifest.class,
            Operation.APPEND,
            (newest, next) ->
                Optional.of(
                    compaction.bound(
                        new HashManifest(next, table, newest == null ? List.of() : newest.files())
                            .plus(run),
                        maxRuns)))
        .orElseThrow();
  }

  /** Commits one row to a table of one part, which is partitioned unless the partition is empty. */
  static HashManifest upsert(ManifestLog log, String partition, Entry row) throws IOException {
    TableDefinition table = partition.isEmpty() ? definition(1) : PARTITIONED;
    Transaction transaction = new Transaction(log);
    List<PartFile> run = run(log.folder(), table, partition, false, List.of(row));
    transaction.stage(run.stream().map(PartFile::name).toList());
    return append(transaction, table, run, Compaction.DEFAULT_MAX_RUNS);
  }

  /** Commits a version that has one vector. */
  static void appendVectors(ManifestLog log) throws IOException {
    VectorShape shape = VectorShape.array(ElementType.INT, 2);
    Transaction transaction = new Transaction(log);
    try {
      VectorPart part = VectorPart.write(log.folder(), 0, shape, out -> out.write(1, 2));
      transaction.stage(part.names());
      transaction.commit(
          VectorManifest.class,
          Operation.OVERWRITE,
          (newest, next) -> Optional.of(new VectorManifest(next, shape, List.of(part))));
    } finally {
      transaction.abort();
    }
  }

  /** Asserts that the newest version is sound, and that no retained one lacks a file. */
  static void assertWhole(Folder folder) throws IOException {
    assertThat(TableCheck.verify(folder)).isEmpty();
    History<Manifest> history = History.of(new ManifestLog(folder), Manifest.class);
    for (long version : history.versions()) {
      for (String name : history.at(version).fileNames()) {
        assertThat(folder.subfolder(name).exists()).as(folder.locationOf(name)).isTrue();
      }
    }
  }

  /** Everything in a folder or below it, with links not followed. */
  static List<Path> tree(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.sorted().toList();
    }
  }

  /** Copies a folder's content into another, beside whatever is there. */
  static void copy(Path from, Path to) throws IOException {
    for (Path file : tree(from)) {
      Path target = to.resolve(from.relativize(file));
      if (Files.isDirectory(file)) {
        Files.createDirectories(target);
      } else {
        Files.copy(file, target);
      }
    }
  }

  /** Makes every file so old that an expiry removes it unless a version lists it. */
  static void age(Path folder) throws IOException {
    FileTime time = FileTime.from(Instant.now().minus(Duration.ofDays(2)));
    for (Path file : tree(folder)) {
      Files.setLastModifiedTime(file, time);
    }
  }

  static List<Entry> lookUp(Folder folder, HashManifest manifest, List<String> keys) {
    try (OpenParts parts = new OpenParts(folder)) {
      RowBatch rows = Rows.batch(manifest.definition().columns(), 100);
      return Rows.lookUp(TableLookup.of(manifest, parts::forLookups, rows, "table"), rows, keys);
    }
  }

  static List<Entry> scan(Folder folder, HashManifest manifest) {
    List<Entry> all = new ArrayList<>();
    try (OpenParts parts = new OpenParts(folder)) {
      for (int i = 0; i < manifest.files().size(); i++) {
        PartFile file = manifest.files().get(i);
        if (!file.deletes()) {
          RowBatch rows = Rows.batch(manifest.definition().columns(), 7);
          all.addAll(
              Rows.all(
                  LiveRows.ofOldest(manifest.runsFrom(i), 0, file.positions(), parts, rows), rows));
        }
      }
    }
    return all;
  }
}
