package io.massmap.benchmarks.spark;

import static org.apache.spark.sql.functions.col;

import io.massmap.benchmarks.run.DataFolder;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A timed copy of a Parquet table. Its answer is the digest of the copy, read off the clock. */
final class Export implements Contender {
  private final String name;
  private final String format;
  private final BiConsumer<Dataset<Row>, Path> writer;
  private final Warehouse warehouse;
  private final Input table;

  private Export(
      String name,
      String format,
      BiConsumer<Dataset<Row>, Path> writer,
      Warehouse warehouse,
      Input table) {
    this.name = name;
    this.format = format;
    this.writer = writer;
    this.warehouse = warehouse;
    this.table = table;
  }

  static Export toMassMap(Warehouse warehouse, Input table) {
    return new Export("massmap", Warehouse.MASSMAP, Warehouse::export, warehouse, table);
  }

  static Export toSortedParquet(Warehouse warehouse, Input table) {
    return new Export("sorted Parquet", "parquet", Export::writeSorted, warehouse, table);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Run run() {
    Dataset<Row> rows = warehouse.parquet(table);
    Path folder = folder();
    DataFolder.delete(folder);
    long start = System.nanoTime();
    writer.accept(rows, folder);
    double seconds = (System.nanoTime() - start) / 1e9;
    return new Run(seconds, Digest.collect(Digest.of(lastCopy())));
  }

  Export named(String other) {
    return new Export(other, format, writer, warehouse, table);
  }

  Dataset<Row> lastCopy() {
    return warehouse.read(format, folder());
  }

  private Path folder() {
    return warehouse.data().scratch(table.name() + '.' + format);
  }

  private static void writeSorted(Dataset<Row> rows, Path folder) {
    rows.repartition(col(Input.KEY))
        .sortWithinPartitions(Input.KEY)
        .write()
        .parquet(folder.toString());
  }
}
