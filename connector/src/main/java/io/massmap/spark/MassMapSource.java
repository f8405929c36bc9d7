package io.massmap.spark;

import io.massmap.spark.foreign.ForeignFiles;
import io.massmap.spark.option.Options;
import io.massmap.spark.read.ReadableTable;
import io.massmap.spark.shim.SparkTypes;
import io.massmap.spark.storage.GivenPath;
import io.massmap.spark.table.Snapshot;
import io.massmap.spark.write.ExportSink;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.types.StructType;

/** The data source behind {@code format("massmap")}. */
public final class MassMapSource extends Provider {
  @Override
  public String shortName() {
    return "massmap";
  }

  @Override
  List<String> readOptions() {
    return Options.OF_TABLES;
  }

  @Override
  ReadableTable open(GivenPath path, Options options) throws IOException {
    Optional<Snapshot> table =
        path.isFolder() ? Snapshot.latest(path.asFolder()) : Optional.empty();
    return table.isPresent()
        ? ReadableTable.ofVersion(table.get())
        : ReadableTable.ofChangingFiles(() -> ForeignFiles.open(path));
  }

  @Override
  void save(Dataset<Row> data, SaveMode mode, Map<String, String> options) {
    ExportSink.save(data, mode, options);
  }

  @Override
  boolean needsDirectWrite(StructType schema) {
    return SparkTypes.needsDirectWrite(schema);
  }
}
