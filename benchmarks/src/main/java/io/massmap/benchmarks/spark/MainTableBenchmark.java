package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.run.Settings;

/** A benchmark whose only input is the main table. */
abstract class MainTableBenchmark extends SparkBenchmark {
  final Input table;

  MainTableBenchmark(Settings settings) {
    super(settings);
    this.table = Table.main(settings.scale()).input();
  }

  @Override
  public final void prepare() {
    warehouse.parquetFolder(table);
  }
}
