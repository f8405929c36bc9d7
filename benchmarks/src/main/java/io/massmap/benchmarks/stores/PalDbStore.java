package io.massmap.benchmarks.stores;

import com.linkedin.paldb.api.PalDB;
import com.linkedin.paldb.api.StoreReader;
import com.linkedin.paldb.api.StoreWriter;
import java.io.File;
import java.nio.file.Path;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** PalDB with its own encoding of long keys. Its cache, which uniform keys defeat, stays off. */
final class PalDbStore implements Store.OfBytes {
  /** Held here because a logger forgets its level once it is collected. */
  private static final Logger LOG = Logger.getLogger("com.linkedin.paldb");

  static {
    LOG.setLevel(Level.WARNING);
  }

  private final StoreReader reader;

  PalDbStore(Path folder) {
    reader = PalDB.createReader(file(folder));
  }

  static void write(Path folder, long[] keys) {
    StoreWriter writer = PalDB.createWriter(file(folder));
    for (long key : keys) {
      writer.put(key, Records.value(key));
    }
    writer.close();
  }

  @Override
  public byte @Nullable [] get(long key) {
    return reader.get(key);
  }

  @Override
  public void close() {
    reader.close();
  }

  private static File file(Path folder) {
    return folder.resolve("store.paldb").toFile();
  }
}
