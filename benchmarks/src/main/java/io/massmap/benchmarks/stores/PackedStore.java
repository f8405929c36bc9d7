package io.massmap.benchmarks.stores;

import io.massmap.format.api.LookupTable;
import io.massmap.format.api.Row;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.FieldIds;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.Layout;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.OnDuplicate;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartTarget;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.format.internal.table.TableRange;
import io.massmap.format.internal.table.commit.Transaction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A packed table, read through {@link LookupTable}. */
final class PackedStore implements Store<Row> {
  private static final String SCHEMA =
      StructType.fromDDL("id BIGINT, name STRING, score INT, balance DOUBLE, tier STRING").json();

  /** About the size of the parts that an export chooses. */
  private static final int ROWS_PER_PART = 1_250_000;

  private final LookupTable table;

  PackedStore(Path folder) throws IOException {
    table = LookupTable.open(folder);
  }

  static void write(Path path, long[] keys) throws IOException {
    int parts = keys.length / ROWS_PER_PART + 1;
    TableDefinition table =
        new TableDefinition(
            SCHEMA,
            List.of("id"),
            List.of(),
            KeyType.of(KeyField.I64),
            MassMapStore.VALUE_TYPE,
            parts,
            true,
            OnDuplicate.FAIL,
            null,
            0,
            null,
            BuildOptions.MAX_BUCKET_SIZE,
            false,
            Layout.PACKED,
            FieldIds.BY_POSITION,
            TableRange.NONE);
    Folder folder = new LocalFolder(path);
    Transaction transaction = new Transaction(new ManifestLog(folder));
    List<PartFile> files = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      try (PartBuilder builder = table.newBuilder(part, Duplicates.fail(), SortSpace.defaults())) {
        add(keys, table.newHasher(parts), part, builder);
        new PartTarget("", "", part, false, Layout.PACKED)
            .write(folder, builder)
            .ifPresent(files::add);
      }
    }
    transaction.commit(
        HashManifest.class,
        Operation.CREATE,
        (newest, next) -> Optional.of(new HashManifest(next, table, files)));
  }

  private static void add(long[] keys, KeyHasher hasher, int part, PartBuilder builder)
      throws IOException {
    MessagePackWriter entry = new MessagePackWriter();
    for (long key : keys) {
      entry.clear();
      entry.writeLong(key);
      hasher.hash(entry.buffer(), 0);
      if (hasher.part() == part) {
        PlainValues.write(Records.fields(key), entry);
        builder.addEncoded(entry.buffer(), 0, entry.size());
      }
    }
  }

  @Override
  public @Nullable Row get(long key) {
    return table.get(key).orElse(null);
  }

  @Override
  public List<@Nullable Row> batchGet(long[] keys) {
    List<@Nullable Row> rows = new ArrayList<>(keys.length);
    for (Optional<Row> row : table.batchGet(Store.boxed(keys))) {
      rows.add(row.orElse(null));
    }
    return rows;
  }

  @Override
  public byte[] bytesOf(Row row) {
    return PlainValues.encode(row.values().values().stream().skip(1).toList());
  }

  @Override
  public int touch(Row row) {
    return Objects.requireNonNull(row.get("score", Integer.class));
  }

  @Override
  public void close() {
    table.close();
  }
}
