package io.massmap.format.internal.lookup;

import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.part.StoredKeys;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.TableDefinition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The filters of the keys in newer runs, which all the lookups in a JVM share. Files never change,
 * so a filter is never out of date. The least recently used go first.
 */
final class RunFilters {
  /** The most that the JVM keeps, and the most that one lookup holds on to. */
  static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 32;

  private static final int BATCH_SIZE = 1024;

  /** What an entry takes for each of its files, beside the filter. */
  private static final int BYTES_PER_FILE = 512;

  private static final Map<Key, BloomFilter> FILTERS = new LinkedHashMap<>(16, 0.75f, true);
  private static long bytes;

  private record Key(long hashSeed, List<PartFile> files) {}

  private RunFilters() {}

  static synchronized Optional<BloomFilter> find(TableDefinition table, List<PartFile> runs) {
    return Optional.ofNullable(FILTERS.get(new Key(table.hashSeed(), runs)));
  }

  /** Reads every key of some runs, and keeps their filter. */
  static BloomFilter build(
      TableDefinition table, Schema schema, List<PartFile> runs, Function<PartFile, Part> opener) {
    List<Part> files = runs.stream().map(opener).toList();
    BloomFilter filter = new BloomFilter(runs.stream().mapToLong(PartFile::rows).sum());
    RowBatch rows = new RowBatch(schema.keyOnly(), schema.key(), BATCH_SIZE);
    StoredKeys keys = new StoredKeys(table.newHasher(1), rows);
    for (Part file : files) {
      for (RowStream scan = file.scan(0, file.positions(), rows); scan.next(); ) {
        Probes probes = keys.probes();
        for (int i = 0; i < probes.size; i++) {
          filter.add(probes.hashes[i]);
        }
      }
    }
    keep(new Key(table.hashSeed(), List.copyOf(runs)), filter);
    return filter;
  }

  private static synchronized void keep(Key key, BloomFilter filter) {
    if (FILTERS.putIfAbsent(key, filter) == null) {
      bytes += weight(key, filter);
    }
    for (var oldest = FILTERS.entrySet().iterator(); bytes > MAX_BYTES; oldest.remove()) {
      Map.Entry<Key, BloomFilter> entry = oldest.next();
      bytes -= weight(entry.getKey(), entry.getValue());
    }
  }

  private static long weight(Key key, BloomFilter filter) {
    return filter.bytes() + (long) BYTES_PER_FILE * key.files.size();
  }
}
