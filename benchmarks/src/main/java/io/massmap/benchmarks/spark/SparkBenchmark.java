package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Benchmark;
import io.massmap.benchmarks.run.Settings;
import io.massmap.benchmarks.spark.Race.Peer;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A benchmark that owns a Spark session. */
abstract class SparkBenchmark implements Benchmark {
  final Settings settings;
  final Warehouse warehouse;

  SparkBenchmark(Settings settings) {
    this(settings, Map.of());
  }

  SparkBenchmark(Settings settings, Map<String, Object> ofSession) {
    this.settings = settings;
    this.warehouse = new Warehouse(settings.data(), ofSession);
  }

  /** The scale at which slow work is rehearsed. */
  final double rehearsalScale() {
    return settings.scale() / 20;
  }

  final Race newRace() {
    return new Race(settings.patience());
  }

  final List<Peer> peers(List<SparkPlan> plans, Workload workload, Workload sample) {
    return plans.stream()
        .map(plan -> new Peer(plan.query(warehouse, workload), plan.query(warehouse, sample)))
        .toList();
  }

  /** The peers are not even set up in a run that is without them. */
  final List<Measurement> speedup(
      String work, @Nullable Double target, Contender massmap, Supplier<List<Peer>> peers) {
    List<Series> all = newRace().measure(massmap, settings.withPeers() ? peers.get() : List.of());
    return List.of(
        new Measurement(work, Kind.SPEEDUP, target, "s", all.get(0), all.subList(1, all.size())));
  }

  @Override
  public final void close() {
    warehouse.close();
  }
}
