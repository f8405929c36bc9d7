package io.massmap.benchmarks.stores;

import io.massmap.format.api.MassMapFile;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.part.rowwise.MassMapBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One mapped massmap file, read through its plainest calls. */
final class MassMapStore implements Store.OfBytes {
  static final String VALUE_TYPE = "(alloc::string::String, i32, f64, alloc::string::String)";

  private static final String FILE = "store.massmap";

  private static final int ENTRIES_PER_CRATE_BUCKET = 16;

  private final MassMapFile map;

  MassMapStore(Path folder) throws IOException {
    map = MassMapFile.open(folder.resolve(FILE));
  }

  static void write(Path folder, long[] keys) throws IOException {
    write(folder, keys, options());
  }

  /** Writes the crate's bytes, which are ours without the tail. */
  static void writeAsCrate(Path folder, long[] keys) throws IOException {
    write(folder, keys, options().buckets(Math.max(1, keys.length / ENTRIES_PER_CRATE_BUCKET)));
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve(FILE).toFile(), "rw")) {
      file.seek(Long.BYTES);
      file.setLength(file.readLong() + file.readLong());
    }
  }

  private static BuildOptions options() {
    return new BuildOptions(KeyType.of(KeyField.I64), VALUE_TYPE);
  }

  private static void write(Path folder, long[] keys, BuildOptions options) throws IOException {
    try (MassMapBuilder builder = options.newBuilder();
        OutputStream out = Files.newOutputStream(folder.resolve(FILE))) {
      for (long key : keys) {
        builder.add(key, Records.fields(key));
      }
      builder.writeTo(out);
    }
  }

  @Override
  public byte @Nullable [] get(long key) {
    return map.get(key);
  }

  @Override
  public List<byte @Nullable []> batchGet(long[] keys) {
    return map.batchGet(Store.boxed(keys));
  }

  @Override
  public void close() {
    map.close();
  }
}
