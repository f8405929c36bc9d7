package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.run.Settings;
import io.massmap.benchmarks.spark.Race.Peer;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A scan of every row and column, beside the same scan of Parquet. */
public final class ScanBenchmark extends MainTableBenchmark {
  public ScanBenchmark(Settings settings) {
    super(settings);
  }

  @Override
  public List<Measurement> measure() {
    Query massmap = scan("massmap", warehouse.massmap(table), "BatchScan");
    Query parquet = scan("Parquet", warehouse.parquet(table), "FileScan parquet");
    return speedup("Full scan, 10M rows", 1.5, massmap, () -> List.of(new Peer(parquet, parquet)));
  }

  private static Query scan(String name, Dataset<Row> rows, String operator) {
    return new Query(name, () -> rows, List.of(operator));
  }
}
