package io.massmap.benchmarks.stores;

import io.massmap.benchmarks.run.DataFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The kinds of store. Public because JMH's generated code sets it as a parameter. */
public enum Engine {
  PACKED("packed"),
  MASSMAP("massmap"),
  CRATE_FILE("massmap-no-tail"),
  SPARKEY("Sparkey"),
  PALDB("PalDB"),
  LMDB("LMDB"),
  ROCKSDB("RocksDB");

  final String title;

  Engine(String title) {
    this.title = title;
  }

  /** The folder of a store of the first {@code count} records, which is built if need be. */
  Path folder(DataFolder data, long count) {
    String name = "store_" + count + '.' + title;
    DataFolder.Generator generator =
        folder -> write(Files.createDirectory(folder), Records.sortedKeys(count));
    return this == PACKED || this == MASSMAP
        ? data.product(name, Records.RECIPE, generator)
        : data.input(name, Records.RECIPE, generator);
  }

  Store<?> open(Path folder) throws IOException {
    return switch (this) {
      case PACKED -> new PackedStore(folder);
      case MASSMAP, CRATE_FILE -> new MassMapStore(folder);
      case SPARKEY -> new SparkeyStore(folder);
      case PALDB -> new PalDbStore(folder);
      case LMDB -> new LmdbStore(folder);
      case ROCKSDB -> new RocksDbStore(folder);
    };
  }

  private void write(Path folder, long[] sortedKeys) throws IOException {
    switch (this) {
      case PACKED -> PackedStore.write(folder, sortedKeys);
      case MASSMAP -> MassMapStore.write(folder, sortedKeys);
      case CRATE_FILE -> MassMapStore.writeAsCrate(folder, sortedKeys);
      case SPARKEY -> SparkeyStore.write(folder, sortedKeys);
      case PALDB -> PalDbStore.write(folder, sortedKeys);
      case LMDB -> LmdbStore.write(folder, sortedKeys);
      case ROCKSDB -> RocksDbStore.write(folder, sortedKeys);
    }
  }
}
