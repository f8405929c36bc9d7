package io.massmap.spark;

import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.ReadableTable;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.vector.VectorExport;
import io.massmap.spark.internal.vector.VectorPaths;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;

/** The data source behind {@code format("mmap-vector")}. */
public final class VectorSource extends Provider {
  @Override
  public String shortName() {
    return "mmap-vector";
  }

  @Override
  List<String> readOptions() {
    return VectorPaths.OPTIONS;
  }

  @Override
  ReadableTable open(GivenPath path, Options options) throws IOException {
    return VectorPaths.open(path, options);
  }

  @Override
  void save(Dataset<Row> data, SaveMode mode, Map<String, String> options) throws IOException {
    VectorExport.save(data, mode, options);
  }
}
