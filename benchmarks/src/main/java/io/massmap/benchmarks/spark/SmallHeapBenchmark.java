package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Settings;
import java.util.List;

/** The main join in a JVM whose heap could not hold the table. */
public final class SmallHeapBenchmark extends SparkBenchmark {
  private final Workload workload;
  private final Input joined;

  public SmallHeapBenchmark(Settings settings) {
    super(settings);
    this.workload = Workload.main(settings.scale());
    this.joined = Table.main(settings.scale()).joined(workload.probe().rows());
  }

  @Override
  public void prepare() {
    List.of(workload.table(), workload.probe()).forEach(warehouse::parquetFolder);
    warehouse.answer(joined);
  }

  @Override
  public List<Measurement> measure() {
    Series seconds =
        newRace()
            .expecting(warehouse.answer(joined))
            .measure(Query.lookupJoin(warehouse, workload));
    return List.of(
        Measurement.amount("The main join completes in a 1 GB heap", null, "s", seconds));
  }
}
