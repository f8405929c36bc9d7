package io.massmap.benchmarks.stores;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;
import org.rocksdb.PlainTableConfig;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteOptions;

/** RocksDB in its format for data in memory: mapped, hash-indexed plain tables, fully compacted. */
final class RocksDbStore implements Store.OfBytes {
  static {
    RocksDB.loadLibrary();
  }

  private final Options options = newOptions();
  private final RocksDB database;

  RocksDbStore(Path folder) throws IOException {
    try {
      database = RocksDB.openReadOnly(options, folder.toString());
    } catch (RocksDBException e) {
      throw new IOException(e);
    }
  }

  static void write(Path folder, long[] keys) throws IOException {
    try (Options options = newOptions().setCreateIfMissing(true);
        WriteOptions unlogged = new WriteOptions().setDisableWAL(true);
        RocksDB database = RocksDB.open(options, folder.toString())) {
      for (long key : keys) {
        database.put(unlogged, Records.bytes(key), Records.value(key));
      }
      database.compactRange();
    } catch (RocksDBException e) {
      throw new IOException(e);
    }
  }

  @Override
  public byte @Nullable [] get(long key) throws IOException {
    try {
      return database.get(Records.bytes(key));
    } catch (RocksDBException e) {
      throw new IOException(e);
    }
  }

  @Override
  public List<byte @Nullable []> batchGet(long[] keys) throws IOException {
    List<byte[]> encoded = new ArrayList<>(keys.length);
    for (long key : keys) {
      encoded.add(Records.bytes(key));
    }
    try {
      return database.multiGetAsList(encoded);
    } catch (RocksDBException e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() {
    database.close();
    options.close();
  }

  /** All keys are present, so a Bloom filter would only add a cache miss. */
  private static Options newOptions() {
    return new Options()
        .setTableFormatConfig(new PlainTableConfig().setKeySize(Long.BYTES).setBloomBitsPerKey(0))
        .useFixedLengthPrefixExtractor(Long.BYTES)
        .setAllowMmapReads(true)
        .setCompressionType(CompressionType.NO_COMPRESSION);
  }
}
