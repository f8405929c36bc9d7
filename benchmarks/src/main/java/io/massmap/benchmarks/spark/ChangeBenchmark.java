package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The cost of a small append, and of four of them to the main join. */
public final class ChangeBenchmark extends SparkBenchmark {
  private static final int RUNS = 4;
  private static final int SHARES = 100;

  private final Workload workload;
  private final Table table;
  private int clones;

  public ChangeBenchmark(Settings settings) {
    super(settings);
    this.workload = Workload.main(settings.scale());
    this.table = Table.main(settings.scale());
  }

  @Override
  public void prepare() {
    List.of(workload.table(), workload.probe()).forEach(warehouse::parquetFolder);
    IntStream.range(0, RUNS).forEach(run -> warehouse.parquetFolder(table.share(run, SHARES)));
  }

  @Override
  public List<Measurement> measure() {
    List<Series> writes =
        newRace()
            .alternate(
                Contender.of("massmap", this::appendOnce),
                Export.toMassMap(warehouse, workload.table()).named("full export"));
    Path changed = cloneOfBase();
    IntStream.range(0, RUNS).forEach(run -> append(run, changed));
    checkRuns(changed, RUNS);
    List<Series> joins =
        newRace()
            .alternate(
                Query.lookupJoin(
                    workload,
                    warehouse.parquet(workload.probe()),
                    warehouse.read(Warehouse.MASSMAP, changed)),
                Query.lookupJoin(warehouse, workload).named("base alone"));
    return List.of(
        new Measurement(
            "Append 1% to the 10M-row table",
            Kind.COST, 0.1, "s", writes.get(0), writes.subList(1, 2)),
        new Measurement(
            "The main join over a base and four such runs",
            Kind.COST,
            1.3,
            "s",
            joins.get(0),
            joins.subList(1, 2)));
  }

  private Contender.Run appendOnce() {
    Path copy = cloneOfBase();
    long start = System.nanoTime();
    append(0, copy);
    double seconds = (System.nanoTime() - start) / 1e9;
    checkRuns(copy, 1);
    return new Contender.Run(
        seconds, Digest.collect(Digest.of(warehouse.read(Warehouse.MASSMAP, copy))));
  }

  /** The rows shadow equal ones, so the table's digest stays unless a shadowed row shows. */
  private void append(int run, Path folder) {
    warehouse
        .parquet(table.share(run, SHARES))
        .write()
        .format(Warehouse.MASSMAP)
        .mode("append")
        .save(folder.toString());
  }

  private void checkRuns(Path folder, int runs) {
    long stored =
        warehouse.table(folder).history().selectExpr("max(stored_rows)").first().getLong(0);
    if (stored != table.rows() + runs * (table.rows() / SHARES)) {
      throw new IllegalStateException(
          folder + " stores " + stored + " rows after " + runs + " appends");
    }
  }

  private Path cloneOfBase() {
    Path copy = warehouse.data().scratch("changed-" + clones++);
    warehouse.table(warehouse.massmapFolder(workload.table())).cloneTo(copy.toString());
    return copy;
  }
}
