package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Settings;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.RangedBytes;
import io.massmap.format.internal.entry.EntryEncoder;
import io.massmap.format.internal.key.IntegerKeys;
import io.massmap.format.internal.lookup.TableLookup;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.PartFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** One batch of keys beside the same keys one by one, in a store whose reads are slow. */
record SlowReads(Settings settings, String store, double target) {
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

  /** Adds 5 ms to each read. */
  static Bytes delayed(Bytes bytes) {
    return new Delayed(bytes);
  }

  /** Each run opens the table that it is given, off the clock. */
  Measurement measure(Supplier<Folder> table, UnaryOperator<Bytes> reads, Dataset<Row> probe) {
    long[] keys =
        probe.select(Input.KEY).collectAsList().stream().mapToLong(row -> row.getLong(0)).toArray();
    Race race = new Race(settings.patience());
    Series batch =
        race.measure(Contender.of("massmap", () -> run(table.get(), reads, keys, keys.length)));
    Series single =
        race.time(
            Contender.of("key by key", () -> run(table.get(), reads, keys, 1)), Race.SLOW_RUNS);
    return new Measurement(
        store + ": a batch of 1,000 keys", Kind.SPEEDUP, target, "s", batch, List.of(single));
  }

  private static Contender.Run run(
      Folder table, UnaryOperator<Bytes> reads, long[] keys, int batchSize) {
    Map<PartFile, Part> parts = new ConcurrentHashMap<>();
    try {
      HashManifest manifest = new ManifestLog(table).latest().orElseThrow();
      manifest.files().parallelStream()
          .forEach(file -> parts.put(file, file.read(reads.apply(file.rangedBytes(table)), table)));
      Schema schema = manifest.definition().columns();
      RowBatch rows = new RowBatch(schema, schema.columns(), keys.length);
      TableLookup lookup =
          TableLookup.of(
              manifest, file -> Objects.requireNonNull(parts.get(file)), rows, table.location());
      return lookUp(lookup, rows, keys, batchSize);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      parts.values().forEach(Part::close);
    }
  }

  private static Contender.Run lookUp(
      TableLookup lookup, RowBatch rows, long[] keys, int batchSize) {
    IntegerKeys batch = new IntegerKeys();
    EntryEncoder encoder = new EntryEncoder(rows);
    List<Integer> values = new ArrayList<>();
    long start = System.nanoTime();
    for (int from = 0; from < keys.length; from += batchSize) {
      batch.clear();
      Arrays.stream(keys, from, from + batchSize).forEach(batch::add);
      for (lookup.start(batch); lookup.next(); ) {
        for (int row = 0; row < rows.size(); row++) {
          MessagePackWriter value = new MessagePackWriter();
          encoder.writeValue(row, value);
          values.add(Arrays.hashCode(value.toByteArray()));
        }
      }
    }
    if (values.size() != keys.length) {
      throw new IllegalStateException("Only " + values.size() + " keys were found");
    }
    return new Contender.Run(
        (System.nanoTime() - start) / 1e9, Integer.toString(values.hashCode()));
  }
}
