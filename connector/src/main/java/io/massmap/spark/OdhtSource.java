package io.massmap.spark;

import io.massmap.format.internal.odht.OdhtHash;
import io.massmap.spark.internal.odht.OdhtExport;
import io.massmap.spark.internal.odht.OdhtOptions;
import io.massmap.spark.internal.odht.OdhtTable;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.ReadableTable;
import io.massmap.spark.internal.storage.GivenPath;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The data source behind {@code format("odht")}. */
public final class OdhtSource extends Provider {
  @Override
  public String shortName() {
    return "odht";
  }

  @Override
  List<String> readOptions() {
    return OdhtOptions.NAMES;
  }

  @Override
  ReadableTable open(GivenPath path, Options options) throws IOException {
    Optional<OdhtHash> hash = OdhtOptions.hash(options);
    options.refuseProblems("Cannot read", List.of());
    return ReadableTable.ofChangingFiles(() -> OdhtTable.open(path, hash));
  }

  @Override
  void save(Dataset<Row> data, SaveMode mode, Map<String, String> options) throws IOException {
    OdhtExport.save(data, mode, new CaseInsensitiveStringMap(options));
  }
}
