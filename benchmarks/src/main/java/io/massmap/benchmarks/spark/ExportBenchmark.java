package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.run.Settings;
import io.massmap.benchmarks.spark.Race.Peer;
import java.util.List;

/** An export beside a Parquet copy that is repartitioned and sorted by the key. */
public final class ExportBenchmark extends SparkBenchmark {
  private final Input table;
  private final Input sample;

  public ExportBenchmark(Settings settings) {
    super(settings);
    this.table = Table.main(settings.scale()).input();
    this.sample = Table.main(rehearsalScale()).input();
  }

  @Override
  public void prepare() {
    List.of(table, sample).forEach(warehouse::parquetFolder);
  }

  @Override
  public List<Measurement> measure() {
    Peer parquet =
        new Peer(
            Export.toSortedParquet(warehouse, table), Export.toSortedParquet(warehouse, sample));
    return speedup(
        "Export, 10M rows", 1.2, Export.toMassMap(warehouse, table), () -> List.of(parquet));
  }
}
