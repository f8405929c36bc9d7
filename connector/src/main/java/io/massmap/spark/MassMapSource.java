package io.massmap.spark;

import io.massmap.format.internal.table.Manifest;
import io.massmap.spark.internal.foreign.ForeignFiles;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.ReadableTable;
import io.massmap.spark.internal.read.VersionChoice;
import io.massmap.spark.internal.shim.SinkProvider;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.table.Snapshot;
import io.massmap.spark.internal.write.ExportRequest;
import io.massmap.spark.internal.write.Intent;
import io.massmap.spark.internal.write.StreamSink;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.execution.streaming.Sink;
import org.apache.spark.sql.streaming.OutputMode;

/** The data source behind {@code format("massmap")}. */
public final class MassMapSource extends Provider implements SinkProvider {
  static final String NAME = "massmap";

  @Override
  public String shortName() {
    return NAME;
  }

  @Override
  public Sink newSink(Map<String, String> options, List<String> partitionBy, OutputMode mode) {
    return new StreamSink(
        Options.merge(options, Options.partitionBy(partitionBy)),
        mode.equals(OutputMode.Complete()));
  }

  @Override
  List<String> readOptions() {
    return Stream.concat(Options.OF_TABLES.stream(), Options.OF_VERSIONS.stream()).toList();
  }

  @Override
  ReadableTable open(GivenPath path, Options options) throws IOException {
    VersionChoice choice = new VersionChoice(options);
    Optional<ReadableTable> table =
        path.isFolder()
            ? choice.open(
                path.asFolder(), Manifest.class, manifest -> Snapshot.of(path.asFolder(), manifest))
            : Optional.empty();
    if (table.isPresent()) {
      return table.get();
    }
    VersionChoice.refuseForFiles(options);
    return ReadableTable.ofChangingFiles(() -> ForeignFiles.open(path));
  }

  @Override
  void save(Dataset<Row> data, SaveMode mode, Map<String, String> options) {
    new ExportRequest(data.sparkSession(), options, data.schema(), Intent.of(mode)).write(data);
  }

  @Override
  Table present(PathTable table) {
    return new KeyedTable(table);
  }
}
