package io.massmap.format.internal.lookup;

import io.massmap.format.internal.part.FileSchemas;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.PartLookup;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.TableDefinition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Finds which of the files above each part's oldest have a key. For one thread.
 *
 * <p>They lack most keys. Once a part's runs have been asked as often as it costs to read them, one
 * filter of all their keys takes over, and a key that no run has then costs one read of memory.
 */
final class NewerRuns {
  private static final int BATCH_SIZE = 256;

  /** A filter is not worth its place in the cache for fewer keys than this. */
  private static final int MIN_PATIENCE = 64;

  private final TableDefinition table;
  private final Schema schema;
  private final Function<PartFile, Part> opener;

  private final List<PartFile> files;
  private final int[] firstFiles;
  private final BloomFilter[] filters;

  /** For each part, how many more keys to ask its runs for before a filter is considered. */
  private final long[] patience;

  private final BitSet asked = new BitSet();
  private final RowBatch matches;
  private final PartLookup lookup;
  private final Probes candidates = new Probes();
  private final Probes hits = new Probes();
  private long filterBytes;

  /** What all the lookups in some runs share. Immutable. */
  static final class Index {
    /** Part by part, and the newest first. A file's number is its position here. */
    final List<PartFile> files = new ArrayList<>();

    /** The first file of each part, and then the number of all files. */
    private final int[] firstFiles;

    private final BloomFilter[] firstFilters;

    /** {@code parts} has each part's newer files, from the oldest to the newest. */
    Index(List<List<PartFile>> parts) {
      this.firstFiles = new int[parts.size() + 1];
      this.firstFilters = new BloomFilter[parts.size()];
      for (int part = 0; part < parts.size(); part++) {
        List<PartFile> runs = parts.get(part);
        for (int run = runs.size() - 1; run >= 0; run--) {
          files.add(runs.get(run));
        }
        firstFiles[part + 1] = files.size();
        firstFilters[part] = runs.isEmpty() ? BloomFilter.NOTHING : BloomFilter.EVERYTHING;
      }
    }
  }

  NewerRuns(
      TableDefinition table,
      Schema schema,
      Index index,
      Function<PartFile, Part> opener,
      String name) {
    this.table = table;
    this.schema = schema;
    this.opener = opener;
    this.files = index.files;
    this.firstFiles = index.firstFiles;
    this.filters = index.firstFilters.clone();
    this.patience = new long[filters.length];
    this.matches = new RowBatch(schema.keyOnly(), List.of(), BATCH_SIZE);
    this.lookup =
        table
            .layout()
            .newLookup(
                files.size(),
                file -> opener.apply(files.get(file)),
                FileSchemas.PRESENT,
                matches,
                name);
  }

  long bytesRead() {
    return lookup.bytesRead();
  }

  /**
   * Returns a probe for each file that has a key: in the order of the keys, and the newest first.
   *
   * @param keys one probe for each key, whose file is the number of its part
   */
  Probes search(Probes keys) {
    candidates.clear(keys.keys);
    hits.clear(keys.keys);
    for (int key = 0; key < keys.size; key++) {
      if (filters[keys.files[key]].mayContain(keys.hashes[key])) {
        addCandidates(key, keys.hashes[key], keys.files[key]);
      }
    }
    int last = -1;
    for (lookup.start(candidates); lookup.next(); lookup.skipRestOf(last)) {
      for (int row = 0; row < matches.size(); row++) {
        if (matches.keyNumbers[row] != last) {
          last = matches.keyNumbers[row];
          hits.add(candidates.keyNumbers[last], candidates.hashes[last], candidates.files[last]);
        }
      }
    }
    return hits;
  }

  private void addCandidates(int key, long hash, int part) {
    if (patience[part]-- <= 0) {
      considerFilter(part);
    }
    for (int file = firstFiles[part]; file < firstFiles[part + 1]; file++) {
      candidates.add(key, hash, file);
    }
  }

  /** Runs at a part's first key, and again whenever its patience is spent. */
  private void considerFilter(int part) {
    List<PartFile> runs = files.subList(firstFiles[part], firstFiles[part + 1]);
    long rows = runs.stream().mapToLong(PartFile::rows).sum();
    boolean isFirstKey = !asked.get(part);
    asked.set(part);
    patience[part] = Long.MAX_VALUE;
    if (filterBytes + BloomFilter.bytesFor(rows) > RunFilters.MAX_BYTES) {
      return;
    }
    Optional<BloomFilter> known = RunFilters.find(table, runs);
    if (known.isEmpty() && isFirstKey) {
      patience[part] = Math.max(MIN_PATIENCE, rows / runs.size());
    } else {
      filters[part] = known.orElseGet(() -> RunFilters.build(table, schema, runs, opener));
      filterBytes += filters[part].bytes();
    }
  }
}
