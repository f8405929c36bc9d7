package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.DataFolder;
import io.massmap.benchmarks.run.Settings;
import io.massmap.format.internal.table.Layout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The bytes that a few keys read of a local table that is not in the page cache. */
public final class ColdKeysBenchmark extends SparkBenchmark {
  private final Workload workload;

  public ColdKeysBenchmark(Settings settings) {
    super(settings);
    this.workload = Workload.fewKeys(settings.scale());
  }

  @Override
  public void prepare() {
    List.of(workload.table(), workload.probe()).forEach(warehouse::parquetFolder);
  }

  @Override
  public List<Measurement> measure() {
    Race race = newRace();
    // This also loads Spark's classes, whose jars would count as reads.
    race.time(SparkPlan.BROADCAST.query(warehouse, workload), 1);
    return Stream.of(Layout.values()).map(layout -> measure(race, layout)).toList();
  }

  private Measurement measure(Race race, Layout layout) {
    Path table = warehouse.massmapFolder(workload.table(), layout);
    List<Double> bytesRead = new ArrayList<>();
    race.time(Contender.of(layout.label(), () -> lookUpCold(table, bytesRead)), 1 + Race.FULL_RUNS);
    return Measurement.amount(
        "1,000 keys in a cold local table, " + layout.label() + ": read from disk",
        32.0,
        "MB",
        new Series("massmap", bytesRead.subList(1, bytesRead.size())).times(1e-6));
  }

  private Contender.Run lookUpCold(Path table, List<Double> bytesRead) {
    Path copy = warehouse.copyOf(table);
    Dataset<Row> probe = warehouse.parquet(workload.probe());
    PageCache.evictAll(copy);
    long before = PageCache.bytesReadFromDisk();
    Contender.Run run =
        Query.lookupJoin(workload, probe, warehouse.read(Warehouse.MASSMAP, copy)).run();
    long read = PageCache.bytesReadFromDisk() - before;
    if (read == 0) {
      throw new IllegalStateException(
          "Nothing of " + copy + " came from a disk. Put --data on a local disk.");
    }
    bytesRead.add((double) read);
    DataFolder.delete(copy);
    return run;
  }
}
