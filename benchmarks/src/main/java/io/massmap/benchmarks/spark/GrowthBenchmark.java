package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Settings;
import java.util.List;

/**
 * The time per row of the main export and join, at their usual size and at ten times that. Spark's
 * own join would take many minutes here, so answers are checked against the generator's.
 */
public final class GrowthBenchmark extends SparkBenchmark {
  private static final int GROWTH = 10;
  private static final double TARGET = 1.5;

  private record Costs(Series export, Series join) {}

  public GrowthBenchmark(Settings settings) {
    super(settings);
  }

  @Override
  public void prepare() {
    for (double scale : List.of(settings.scale(), GROWTH * settings.scale())) {
      Workload workload = Workload.main(scale);
      List.of(workload.table(), workload.probe()).forEach(warehouse::parquetFolder);
      List.of(workload.table(), joined(scale)).forEach(warehouse::answer);
    }
  }

  @Override
  public List<Measurement> measure() {
    // A cold JVM would slow the smaller size, and so flatter the ratio.
    costs(settings.scale(), 1, 1);
    Costs usual = costs(settings.scale(), Race.SLOW_RUNS, Race.FULL_RUNS);
    Costs large = costs(GROWTH * settings.scale(), 1, Race.SLOW_RUNS);
    return List.of(
        row("Export of 100M rows, time per row", large.export(), usual.export().named("10M rows")),
        row(
            "Join of 400M rows with 100M, time per row",
            large.join(),
            usual.join().named("40M with 10M")));
  }

  private Costs costs(double scale, int exports, int joins) {
    Workload workload = Workload.main(scale);
    Export export = Export.toMassMap(warehouse, workload.table());
    Series exported = newRace().expecting(warehouse.answer(workload.table())).time(export, exports);
    Query join = Query.lookupJoin(workload, warehouse.parquet(workload.probe()), export.lastCopy());
    Series joined = newRace().expecting(warehouse.answer(joined(scale))).time(join, joins);
    return new Costs(
        exported.times(1e9 / workload.table().rows()), joined.times(1e9 / workload.probe().rows()));
  }

  private static Input joined(double scale) {
    return Table.main(scale).joined(Workload.mainProbeRows(scale));
  }

  private static Measurement row(String work, Series large, Series usual) {
    return new Measurement(work, Kind.COST, TARGET, "ns", large, List.of(usual));
  }
}
