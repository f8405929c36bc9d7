package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Settings;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.RangedBytes;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.IntegerKeys;
import io.massmap.format.internal.part.rowwise.BatchLookup;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.PartFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** One batch of keys beside the same keys one by one, with a delay added to every read. */
record SlowReads(Settings settings) {
  private static final long DELAY_NANOS = 5_000_000;

  private static final class Delayed extends RangedBytes {
    private final Bytes bytes;

    Delayed(Bytes bytes) {
      super(bytes.name(), bytes.length());
      this.bytes = bytes;
    }

    @Override
    protected void fetch(long position, byte[] target, int offset, int length) {
      long end = System.nanoTime() + DELAY_NANOS;
      for (long left = DELAY_NANOS; left > 0; left = end - System.nanoTime()) {
        LockSupport.parkNanos(left);
      }
      bytes.read(position, target, offset, length);
    }

    @Override
    public void close() {
      bytes.close();
    }
  }

  Measurement measure(Folder table, Dataset<Row> probe) throws IOException {
    long[] keys =
        probe.select(Input.KEY).collectAsList().stream().mapToLong(row -> row.getLong(0)).toArray();
    Manifest manifest = new ManifestLog(table).latest().orElseThrow();
    Map<PartFile, MassMap> parts = new HashMap<>();
    manifest
        .files()
        .forEach(file -> parts.put(file, file.read(new Delayed(file.rangedBytes(table)), table)));
    try {
      BatchLookup lookup = manifest.newLookup(file -> Objects.requireNonNull(parts.get(file)));
      Race race = new Race(settings.patience());
      Series batch = race.measure(Contender.of("massmap", () -> lookUp(lookup, keys, keys.length)));
      Series single =
          race.time(Contender.of("key by key", () -> lookUp(lookup, keys, 1)), Race.SLOW_RUNS);
      return new Measurement(
          "HDFS, 5 ms added to each read: a batch of 1,000 keys",
          Kind.SPEEDUP,
          10.0,
          "s",
          batch,
          List.of(single));
    } finally {
      parts.values().forEach(MassMap::close);
    }
  }

  private static Contender.Run lookUp(BatchLookup lookup, long[] keys, int batchSize) {
    IntegerKeys batch = new IntegerKeys();
    Entries found = new Entries(batchSize);
    List<Integer> values = new ArrayList<>();
    long start = System.nanoTime();
    for (int from = 0; from < keys.length; from += batchSize) {
      batch.clear();
      Arrays.stream(keys, from, from + batchSize).forEach(batch::add);
      for (lookup.start(batch); lookup.next(found); ) {
        IntStream.range(0, found.size())
            .forEach(i -> values.add(Arrays.hashCode(found.copyValue(i))));
      }
    }
    if (values.size() != keys.length) {
      throw new IllegalStateException("Only " + values.size() + " keys were found");
    }
    return new Contender.Run(
        (System.nanoTime() - start) / 1e9, Integer.toString(values.hashCode()));
  }
}
