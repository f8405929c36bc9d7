package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.run.DataFolder;
import io.massmap.benchmarks.run.Settings;
import io.massmap.benchmarks.spark.Race.Peer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.StreamingQuery;

/** A stream of 10K rows a batch that is enriched from the main table, beside Parquet. */
public final class StreamBenchmark extends SparkBenchmark {
  private final Workload workload;

  public StreamBenchmark(Settings settings) {
    super(settings);
    this.workload =
        Workload.of(
            Table.main(settings.scale()),
            Settings.rows(10_000, settings.scale()),
            Table.Picks.UNIFORM);
  }

  @Override
  public void prepare() {
    List.of(workload.table(), workload.probe()).forEach(warehouse::parquetFolder);
  }

  @Override
  public List<Measurement> measure() throws IOException {
    warehouse.set("fs." + PlainDisk.SCHEME + ".impl", PlainDisk.class.getName());
    Path rows = fileIn(warehouse.parquetFolder(workload.probe()));
    Path none = warehouse.data().scratch("no-rows");
    warehouse.parquet(workload.probe()).limit(0).write().parquet(none.toString());
    Dataset<Row> table = warehouse.massmap(workload.table());
    Dataset<Row> parquet = warehouse.parquet(workload.table());
    List<Measurement> all =
        new ArrayList<>(
            speedup(
                "Enrich a micro-batch of 10K rows",
                10.0,
                new Batches("massmap", rows, events -> events.join(table, Input.KEY)),
                () ->
                    Stream.of(
                            new Batches("Parquet", rows, events -> events.join(parquet, Input.KEY)))
                        .map(peer -> new Peer(peer, peer))
                        .toList()));
    all.add(
        Measurement.amount(
            "An empty micro-batch, with no join",
            null,
            "s",
            newRace().measure(new Batches("empty", fileIn(none), events -> events))));
    return all;
  }

  private static Path fileIn(Path folder) {
    return DataFolder.files(folder).stream()
        .filter(file -> file.toString().endsWith(".parquet"))
        .findAny()
        .orElseThrow();
  }

  /** A running query. A run gives it one more file, and is what Spark reports for that trigger. */
  private final class Batches implements Contender {
    private final String name;
    private final Path file;
    private final Path inbox;
    private final StreamingQuery query;
    private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();

    Batches(String name, Path file, UnaryOperator<Dataset<Row>> enrich) {
      this.name = name;
      this.file = file;
      VoidFunction2<Dataset<Row>, Long> digest =
          (batch, number) -> answers.add(Digest.collect(Digest.of(batch)));
      try {
        this.inbox = Files.createDirectories(warehouse.data().scratch("inbox-" + name));
        this.query =
            enrich
                .apply(warehouse.stream(inbox, warehouse.parquet(workload.probe()).schema()))
                .writeStream()
                .option(
                    "checkpointLocation",
                    PlainDisk.SCHEME + ":" + warehouse.data().scratch("checkpoint-" + name))
                .foreachBatch(digest)
                .start();
      } catch (IOException | TimeoutException e) {
        throw new IllegalStateException("Cannot start the stream " + name, e);
      }
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public Run run() {
      try {
        Files.createLink(inbox.resolve(UUID.randomUUID() + ".parquet"), file);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      do {
        query.processAllAvailable();
      } while (answers.isEmpty());
      long millis =
          Arrays.stream(query.recentProgress())
              .filter(trigger -> trigger.durationMs().containsKey("addBatch"))
              .reduce((earlier, later) -> later)
              .orElseThrow()
              .batchDuration();
      return new Run(millis / 1e3, answers.remove());
    }
  }
}
