package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.DataFolder;
import io.massmap.benchmarks.run.Settings;
import io.massmap.format.Synced;
import io.massmap.spark.MassMapTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;

/** A sync after 1% of a Delta table has changed, beside an export of all of it. */
public final class SyncBenchmark extends SparkBenchmark {
  private final Lake lake = new Lake(warehouse);
  private final Table table;
  private final Input changes;

  public SyncBenchmark(Settings settings) {
    super(settings, Lake.sessionSettings(settings.data()));
    this.table = Table.main(settings.scale());
    this.changes = table.changes(table.rows() / 100, 1);
  }

  @Override
  public void prepare() {
    List.of(table.input(), changes).forEach(warehouse::parquetFolder);
  }

  @Override
  public List<Measurement> measure() {
    String source = lake.delta(table.input(), ", delta.enableChangeDataFeed = true").reset().get();
    MassMapTable stale = warehouse.table(newFolder());
    long first =
        1
            + Long.parseLong(
                Objects.requireNonNull(
                    stale
                        .follow(source, Map.of("key", Input.KEY, "layout", "packed"))
                        .sourceVersion()));
    lake.sql(
        "MERGE INTO %s t USING %s s ON t.id = s.id WHEN MATCHED AND s.score %% 10 = 0 THEN DELETE WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *"
            .formatted(source, lake.view(changes)));

    List<Series> writes =
        newRace()
            .alternate(
                writing(
                    "massmap",
                    folder -> {
                      MassMapTable copy = stale.cloneTo(folder.toString());
                      return () -> checkIncremental(copy.sync());
                    }),
                writing(
                    "full export",
                    folder -> () -> Warehouse.export(warehouse.spark().table(source), folder)));
    Series feed =
        newRace()
            .measure(
                new Query(
                    "the change feed",
                    () ->
                        warehouse
                            .spark()
                            .read()
                            .option("readChangeFeed", true)
                            .option("startingVersion", first)
                            .table(source)
                            .drop("_commit_timestamp"),
                    List.of()));
    Series beyond =
        new Series(
            "massmap",
            writes.get(0).samples().stream().map(seconds -> seconds - feed.median()).toList());
    return List.of(
        new Measurement(
            "Sync after 1% of a Delta table has changed, beyond reading its feed",
            Kind.COST, 0.2, "s", beyond, writes.subList(1, 2)),
        new Measurement(
            "That sync, in all", Kind.COST, null, "s", writes.get(0), writes.subList(1, 2)));
  }

  /**
   * {@code setUp} prepares a folder and returns the work to time. The answer is the digest of the
   * table there.
   */
  private Contender writing(String name, Function<Path, Runnable> setUp) {
    return Contender.of(
        name,
        () -> {
          Path folder = newFolder();
          Runnable work = setUp.apply(folder);
          long start = System.nanoTime();
          work.run();
          double seconds = (System.nanoTime() - start) / 1e9;
          String answer = Digest.collect(Digest.of(warehouse.read(Warehouse.MASSMAP, folder)));
          DataFolder.delete(folder);
          return new Contender.Run(seconds, answer);
        });
  }

  private static void checkIncremental(Synced synced) {
    if (synced.mode() != Synced.Mode.INCREMENTAL) {
      throw new IllegalStateException("The sync did not read the feed: " + synced);
    }
  }

  private Path newFolder() {
    return warehouse.data().scratch("copy-" + UUID.randomUUID());
  }
}
