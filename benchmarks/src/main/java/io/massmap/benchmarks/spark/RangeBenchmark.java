package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Settings;
import io.massmap.benchmarks.spark.Race.Peer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A join against a range table, beside the best that Spark can be made to do, and beside DuckDB.
 */
abstract class RangeBenchmark extends SparkBenchmark {
  static final long PROBE_ROWS = 20_000_000;
  private static final double DUCKDB_TARGET = 2;

  private final String title;
  private final String range;
  private final double target;

  /** {@code range} is the table's option, and {@code target} the speed-up to reach over Spark. */
  RangeBenchmark(Settings settings, String title, String range, double target) {
    super(settings);
    this.title = title;
    this.range = range;
    this.target = target;
  }

  /** Its join is a plan that Spark can finish, since that makes the joined rows. */
  abstract Workload workload(double scale);

  /** The query as a user would write it. */
  abstract Dataset<Row> plainJoin(Dataset<Row> probe, Dataset<Row> table);

  abstract List<Contender> sparkPlans(Workload workload);

  abstract List<Contender> duckDbQueries(Workload workload);

  @Override
  public final void prepare() {
    peers();
  }

  @Override
  public List<Measurement> measure() {
    Workload workload = workload(settings.scale());
    List<Peer> peers = settings.withPeers() ? peers() : List.of();
    List<Series> all = newRace().measure(lookup(workload.probe(), workload.table()), peers);
    List<Measurement> rows = new ArrayList<>();
    for (Rivals rivals : List.of(Rivals.SPARK, Rivals.DUCKDB, Rivals.JOINED_ROWS)) {
      Double wanted =
          rivals == Rivals.JOINED_ROWS
              ? null
              : Double.valueOf(rivals == Rivals.SPARK ? target : DUCKDB_TARGET);
      rows.add(
          new Measurement(
              title + ", against " + rivals.title,
              Measurement.Kind.SPEEDUP,
              wanted,
              "s",
              all.get(0),
              Peer.timesOf(rivals.title, peers, all)));
    }
    return rows;
  }

  /** Races the plain query over Parquet on a probe side so small that Spark finishes it. */
  final Measurement onSample(String work, Input probe, Input table, String operator) {
    Query lookup = lookup(probe, table);
    Query plain =
        new Query(
            "Parquet",
            () -> plainJoin(warehouse.parquet(probe), warehouse.parquet(table)),
            List.of(operator));
    Race race = newRace();
    Series ours = race.measure(lookup);
    return new Measurement(
        work,
        Measurement.Kind.SPEEDUP,
        null,
        "s",
        ours,
        settings.withPeers() ? List.of(race.time(plain, 1)) : List.of());
  }

  private Query lookup(Input probe, Input table) {
    Dataset<Row> rows = warehouse.parquet(probe);
    Dataset<Row> ranges = warehouse.ranges(table, range);
    return new Query(
        "massmap", () -> plainJoin(rows, ranges), List.of(Query.LOOKUP_JOIN, "range="));
  }

  private List<Peer> peers() {
    Workload full = workload(settings.scale());
    Workload small = workload(rehearsalScale());
    return Stream.of(
            Peer.of(Rivals.SPARK.title, sparkPlans(full), sparkPlans(small)),
            Peer.of(Rivals.DUCKDB.title, duckDbQueries(full), duckDbQueries(small)),
            Peer.of(
                Rivals.JOINED_ROWS.title,
                Rivals.JOINED_ROWS.contenders(warehouse, full),
                Rivals.JOINED_ROWS.contenders(warehouse, small)))
        .flatMap(List::stream)
        .toList();
  }
}
