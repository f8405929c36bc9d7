package io.massmap.benchmarks.stores;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Benchmark;
import io.massmap.benchmarks.run.Settings;
import java.util.List;

/** The time per key of lookups on one thread, beside other embedded stores. */
public final class LookupBenchmark implements Benchmark {
  private final Settings settings;
  private final long count;
  private final Engine engine;
  private final List<Engine> peers;
  private final List<Work> works;

  private record Work(String method, String title, double target) {}

  private LookupBenchmark(Settings settings, Engine engine, List<Engine> peers, Work... works) {
    this.settings = settings;
    this.count = Settings.rows(10_000_000, settings.scale());
    this.engine = engine;
    this.peers = settings.withPeers() ? peers : List.of();
    this.works = List.of(works);
  }

  public static Benchmark ofPackedTable(Settings settings) {
    return new LookupBenchmark(
        settings,
        Engine.PACKED,
        List.of(Engine.SPARKEY),
        new Work("batchGet", "batchGet of 1,024 in a table of 10M rows", 6),
        new Work("get", "Single get in that table", 2));
  }

  public static Benchmark ofOwnFile(Settings settings) {
    return new LookupBenchmark(
        settings,
        Engine.MASSMAP,
        List.of(Engine.SPARKEY, Engine.PALDB, Engine.LMDB, Engine.ROCKSDB),
        new Work("batchGet", "batchGet of 1,024 in a massmap file of 10M keys", 5),
        new Work("get", "Single get in that massmap file", 2.5));
  }

  public static Benchmark ofCrateFile(Settings settings) {
    return new LookupBenchmark(
        settings,
        Engine.CRATE_FILE,
        List.of(Engine.SPARKEY),
        new Work("batchGet", "batchGet in a file of the crate, 16 entries a bucket", 1),
        new Work("get", "Single get in that file", 1));
  }

  @Override
  public void prepare() {
    peers.forEach(peer -> peer.folder(settings.data(), count));
  }

  @Override
  public List<Measurement> measure() {
    return works.stream().map(this::race).toList();
  }

  private Measurement race(Work work) {
    Jmh jmh = new Jmh(settings);
    Series ours = jmh.lookups(work.method, engine, count);
    List<Series> theirs =
        peers.stream().map(peer -> jmh.lookups(work.method, peer, count)).toList();
    return new Measurement(work.title, Kind.SPEEDUP, work.target, "ns", ours, theirs);
  }
}
