package io.massmap.benchmarks.stores;

import com.spotify.sparkey.Sparkey;
import com.spotify.sparkey.SparkeyReader;
import com.spotify.sparkey.SparkeyWriter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Sparkey without compression, through the reader that skips its thread-local lookup. */
final class SparkeyStore implements Store.OfBytes {
  private final SparkeyReader reader;

  SparkeyStore(Path folder) throws IOException {
    reader = Sparkey.openSingleThreadedReader(file(folder));
  }

  static void write(Path folder, long[] keys) throws IOException {
    try (SparkeyWriter writer = Sparkey.createNew(file(folder))) {
      for (long key : keys) {
        writer.put(Records.bytes(key), Records.value(key));
      }
      writer.writeHash();
    }
  }

  @Override
  public byte @Nullable [] get(long key) throws IOException {
    return reader.getAsByteArray(Records.bytes(key));
  }

  @Override
  public void close() {
    reader.close();
  }

  private static File file(Path folder) {
    return folder.resolve("store.spi").toFile();
  }
}
