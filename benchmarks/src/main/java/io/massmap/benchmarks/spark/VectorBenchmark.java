package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.run.Settings;
import io.massmap.benchmarks.spark.Race.Peer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A join with a table of embeddings and a scan of it, beside the same rows in Parquet. */
public final class VectorBenchmark extends SparkBenchmark {
  private static final String FORMAT = "mmap-vector";

  private final Workload workload;

  public VectorBenchmark(Settings settings) {
    super(settings);
    this.workload = workload(settings.scale());
  }

  private static Workload workload(double scale) {
    Table table = Table.ofEmbeddings(Settings.rows(2_000_000, scale), 128);
    return Workload.of(table, Settings.rows(5_000_000, scale), Table.Picks.UNIFORM);
  }

  @Override
  public void prepare() {
    joinPeers();
  }

  @Override
  public List<Measurement> measure() {
    Dataset<Row> parquet = warehouse.parquet(workload.table());
    Path folder =
        warehouse
            .data()
            .product(
                workload.table().name() + ".vectors",
                workload.table().recipe(),
                path ->
                    parquet
                        .write()
                        .format(FORMAT)
                        .option("index", Input.KEY)
                        .save(path.toString()));
    Dataset<Row> vectors = warehouse.read(FORMAT, folder).toDF(parquet.columns());
    if (settings.withPeers() && !fullHash(vectors).equals(fullHash(parquet))) {
      throw new IllegalStateException("The vectors are not those that were written");
    }

    Query join = Query.lookupJoin(workload, warehouse.parquet(workload.probe()), vectors);
    Query scan = new Query("massmap", () -> vectors, List.of("VectorScan"));
    Query parquetScan = new Query("Parquet", () -> parquet, List.of("FileScan parquet"));
    return Stream.concat(
            speedup("Join, 5M rows with 2M vectors of 128 floats", 4.0, join, this::joinPeers)
                .stream(),
            speedup(
                "Full scan, 2M vectors",
                2.0,
                scan,
                () -> List.of(new Peer(parquetScan, parquetScan)))
                .stream())
        .toList();
  }

  private List<Peer> joinPeers() {
    return peers(List.of(SparkPlan.values()), workload, workload(rehearsalScale()));
  }

  /** A timed digest reads every element but keeps only the greatest, so this checks the others. */
  private static String fullHash(Dataset<Row> rows) {
    return Digest.collect(Digest.of(rows.selectExpr("hash(*)")));
  }
}
