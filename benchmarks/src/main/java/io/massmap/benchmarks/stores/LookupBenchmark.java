package io.massmap.benchmarks.stores;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Benchmark;
import io.massmap.benchmarks.run.Settings;
import java.util.List;
import java.util.stream.Stream;

/** The time per key of lookups on one thread, beside other embedded stores. */
public final class LookupBenchmark implements Benchmark {
  private final Settings settings;
  private final long count;

  public LookupBenchmark(Settings settings) {
    this.settings = settings;
    this.count = Settings.rows(10_000_000, settings.scale());
  }

  @Override
  public void prepare() {
    peers().forEach(peer -> peer.folder(settings.data(), count));
  }

  @Override
  public List<Measurement> measure() {
    return List.of(
        race("batchGet", "batchGet of 1,024 among 10M keys", 5),
        race("get", "Single get among 10M keys", 2.5));
  }

  private Measurement race(String method, String work, double target) {
    Jmh jmh = new Jmh(settings);
    Series ours = jmh.lookups(method, Engine.MASSMAP, count);
    List<Series> theirs = peers().map(peer -> jmh.lookups(method, peer, count)).toList();
    return new Measurement(work, Kind.SPEEDUP, target, "ns", ours, theirs);
  }

  private Stream<Engine> peers() {
    return Stream.of(Engine.values())
        .filter(engine -> engine != Engine.MASSMAP && settings.withPeers());
  }
}
