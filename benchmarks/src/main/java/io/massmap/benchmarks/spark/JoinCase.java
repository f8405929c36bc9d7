package io.massmap.benchmarks.spark;

import static io.massmap.benchmarks.run.Settings.rows;
import static io.massmap.benchmarks.spark.Input.KEY;

import io.massmap.benchmarks.run.Benchmark;
import io.massmap.benchmarks.run.Settings;
import io.massmap.benchmarks.spark.Table.Picks;
import io.massmap.demo.Tpch;
import io.massmap.format.internal.table.Layout;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The joins on which the lookup races its peers, and the speed-ups that each must reach. */
public enum JoinCase {
  BIGINT_KEYS("Main join (40M with 10M)"),
  MASSMAP_LAYOUT("Main join in the layout massmap"),
  STRING_KEYS("Join, 36-byte string keys"),
  MISSES("Left join, 90% misses"),
  ROW_INPUT("Join after a filter and a projection"),
  SMALL_PROBE("Join, 100K probe rows"),
  SMALL_TABLE("Join, table of 100K rows"),
  TPCH("TPC-H join, scale 3"),
  SKEW("Join, skewed keys (Zipf)"),
  WIDE("Join, 3 of 50 columns (8M rows with 2M)"),
  DENSE_KEYS("Join, table of 1,000 dense int keys"),
  FILTERED_TABLE("Join, filter keeps 0.1% of the table");

  private static final long ORDERS_PER_SCALE = 1_500_000;

  final String title;

  /** A speed-up to reach or, if it is null, only to report. */
  record Target(Rivals rivals, @Nullable Double speedup) {}

  JoinCase(String title) {
    this.title = title;
  }

  public Benchmark open(Settings settings) {
    return new JoinBenchmark(this, settings);
  }

  Layout layout() {
    return this == MASSMAP_LAYOUT ? Layout.MASSMAP : Layout.PACKED;
  }

  List<Target> targets() {
    return switch (this) {
      case BIGINT_KEYS ->
          List.of(
              new Target(Rivals.BUCKETED, 6.0),
              new Target(Rivals.PLAIN, 9.0),
              new Target(Rivals.DUCKDB, 2.0),
              new Target(Rivals.JOINED_ROWS, 1.0));
      case MASSMAP_LAYOUT -> List.of(new Target(Rivals.BUCKETED, 4.0));
      case STRING_KEYS, ROW_INPUT -> List.of(new Target(Rivals.SPARK, 5.0));
      case MISSES -> List.of(new Target(Rivals.SPARK, 7.0));
      case SMALL_PROBE -> List.of(new Target(Rivals.SPARK, 6.0));
      case SMALL_TABLE -> List.of(new Target(Rivals.BROADCAST, 3.0));
      case TPCH -> List.of(new Target(Rivals.SPARK, 2.0), new Target(Rivals.JOINED_ROWS, 1.0));
      case WIDE -> List.of(new Target(Rivals.SPARK, 3.0));
      case DENSE_KEYS -> List.of(new Target(Rivals.BROADCAST, 0.9));
      case FILTERED_TABLE -> List.of(new Target(Rivals.SPARK, 0.9));
      case SKEW -> List.of(new Target(Rivals.SPARK, null));
    };
  }

  Workload workload(double scale) {
    long probeRows = Workload.mainProbeRows(scale);
    return switch (this) {
      case BIGINT_KEYS, MASSMAP_LAYOUT -> Workload.main(scale);
      case STRING_KEYS -> Workload.of(Table.withStringKeys(scale), probeRows, Picks.UNIFORM);
      case MISSES ->
          Workload.of(Table.main(scale), probeRows, Picks.MOSTLY_MISSES)
              .joinedBy((probe, table) -> probe.join(table, KEY, "left"));
      case ROW_INPUT ->
          Workload.main(scale)
              .joinedBy(
                  (probe, table) ->
                      probe
                          .where("quantity % 10 != 0")
                          .selectExpr(KEY, "quantity * 3 + 1 AS cost")
                          .join(table, KEY));
      case SMALL_PROBE -> Workload.of(Table.main(scale), rows(100_000, scale), Picks.UNIFORM);
      case SMALL_TABLE -> Workload.of(Table.main(scale / 100), probeRows, Picks.UNIFORM);
      case TPCH -> tpch(rows(3 * ORDERS_PER_SCALE, scale));
      case SKEW -> Workload.of(Table.main(scale), probeRows, Picks.SKEWED);
      case WIDE ->
          Workload.of(Table.wide(rows(2_000_000, scale), 50), rows(8_000_000, scale), Picks.UNIFORM)
              .joinedBy((probe, table) -> probe.join(table.select(KEY, "name", "c25", "c47"), KEY));
      case DENSE_KEYS -> Workload.of(Table.withDenseKeys(1_000), probeRows, Picks.UNIFORM);
      case FILTERED_TABLE ->
          Workload.main(scale)
              .joinedBy((probe, table) -> probe.join(table.where("score < 1000"), KEY));
    };
  }

  private static Workload tpch(long orders) {
    double factor = (double) orders / ORDERS_PER_SCALE;
    String recipe = "TPC-H at scale " + factor;
    return Workload.of(
        new Input(
            "line_items",
            4 * orders,
            recipe,
            spark -> Tpch.lineItems(spark, factor).withColumnRenamed("l_orderkey", KEY)),
        new Input(
            "orders",
            orders,
            recipe,
            spark -> Tpch.orders(spark, factor).withColumnRenamed("o_orderkey", KEY)));
  }
}
