package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Settings;
import io.massmap.benchmarks.spark.Race.Peer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** {@code MERGE} beside Delta and Iceberg, and into a table of ten times the size. */
public final class MergeBenchmark extends SparkBenchmark {
  private static final String INSERT = "WHEN NOT MATCHED THEN INSERT *";
  private static final String UPSERT = "WHEN MATCHED THEN UPDATE SET * " + INSERT;

  private final Lake lake = new Lake(warehouse);
  private final Table usual;
  private final Table large;
  private final long changedRows;

  public MergeBenchmark(Settings settings) {
    super(settings, Lake.sessionSettings(settings.data()));
    this.usual = Table.main(settings.scale());
    this.large = Table.ofRows(10 * usual.rows());
    this.changedRows = usual.rows() / 100;
  }

  @Override
  public void prepare() {
    List.of(usual.input(), large.input(), upserts(usual), upserts(large), events())
        .forEach(warehouse::parquetFolder);
  }

  @Override
  public List<Measurement> measure() {
    Contender intoUsual = merge(lake.massmap(usual.input()), upserts(usual), UPSERT, "");
    List<Peer> peers = new ArrayList<>();
    List<Lake.Target> small = peerTables(usual);
    for (Lake.Target table : small) {
      for (String hint : List.of("", "shuffle_hash")) {
        Contender peer = merge(table, upserts(usual), UPSERT, hint);
        peers.add(new Peer(peer, peer));
      }
    }
    List<Measurement> rows =
        new ArrayList<>(
            speedup("MERGE of 100K scattered rows into 10M", 5.0, intoUsual, () -> peers));

    Lake.Target ours = lake.massmap(large.input());
    rows.add(growth(intoUsual, merge(ours, upserts(large), UPSERT, "")));

    List<Lake.Target> big = peerTables(large);
    Function<Lake.Target, Contender> inserts = table -> merge(table, events(), INSERT, "");
    rows.addAll(
        speedup(
            "Insert-only MERGE of 1M rows against 100M",
            10.0,
            inserts.apply(ours),
            () ->
                Peer.of(
                    "", big.stream().map(inserts).toList(), small.stream().map(inserts).toList())));
    return rows;
  }

  /** The two take turns, each in a race of its own, since their answers differ. */
  private Measurement growth(Contender intoUsual, Contender intoLarge) {
    Race ofUsual = newRace();
    Race ofLarge = newRace();
    ofLarge.warmUp(intoLarge);
    Series usualTimes = ofUsual.time(intoUsual, 1);
    Series largeTimes = ofLarge.time(intoLarge, 1);
    for (int run = 1; run < Race.FULL_RUNS; run++) {
      usualTimes = usualTimes.and(ofUsual.time(intoUsual, 1));
      largeTimes = largeTimes.and(ofLarge.time(intoLarge, 1));
    }
    return new Measurement(
        "MERGE of 100K scattered rows into 100M",
        Kind.COST,
        2.0,
        "s",
        largeTimes,
        List.of(usualTimes.named("into 10M")));
  }

  private Input upserts(Table table) {
    return table.changes(changedRows, 1);
  }

  /** Half of them have been seen before. */
  private Input events() {
    return large.changes(10 * changedRows, 5);
  }

  private List<Lake.Target> peerTables(Table table) {
    return settings.withPeers()
        ? List.of(lake.delta(table.input(), ""), lake.iceberg(table.input()))
        : List.of();
  }

  /**
   * The answer is the digest of the table's rows that have the source's keys, read off the clock.
   */
  private Contender merge(Lake.Target target, Input source, String clauses, String hint) {
    String view = lake.view(source);
    String rows = hint.isEmpty() ? view : "(SELECT /*+ %s(h) */ * FROM %s h)".formatted(hint, view);
    return Contender.of(
        target.format() + (hint.isEmpty() ? "" : " by shuffled hash"),
        () -> {
          String table = target.reset().get();
          // Reading a table's metadata for the first time is not part of a merge.
          lake.sql("SELECT * FROM " + table + " LIMIT 1").collect();
          long start = System.nanoTime();
          lake.sql("MERGE INTO %s t USING %s s ON t.id = s.id %s".formatted(table, rows, clauses));
          double seconds = (System.nanoTime() - start) / 1e9;
          String hintOfCheck = target.format().equals(Warehouse.MASSMAP) ? "t" : "s";
          return new Contender.Run(
              seconds,
              Digest.collect(
                  Digest.of(
                      lake.sql(
                          "SELECT /*+ broadcast(%s) */ t.* FROM %s s JOIN %s t USING (id)"
                              .formatted(hintOfCheck, view, table)))));
        });
  }
}
