package io.massmap.benchmarks.stores;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Benchmark;
import io.massmap.benchmarks.run.Settings;
import java.util.List;

/** The cost of opening a large file and finding one key, beside that of a small file. */
public final class OpenBenchmark implements Benchmark {
  private final Settings settings;

  public OpenBenchmark(Settings settings) {
    this.settings = settings;
  }

  @Override
  public void prepare() {}

  @Override
  public List<Measurement> measure() {
    Series large = microseconds(10_000_000);
    Series small = microseconds(100_000).named("100K entries");
    return List.of(
        new Measurement(
            "Open 10M entries and find one key", Kind.COST, 2.0, "µs", large, List.of(small)));
  }

  private Series microseconds(long entries) {
    return new Jmh(settings).opens(Settings.rows(entries, settings.scale())).times(1e-3);
  }
}
