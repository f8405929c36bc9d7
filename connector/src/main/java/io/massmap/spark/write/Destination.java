package io.massmap.spark.write;

import io.massmap.format.Problem;
import io.massmap.format.table.Manifest;
import io.massmap.format.table.ManifestLog;
import io.massmap.spark.option.Options;
import io.massmap.spark.option.Spelling;
import io.massmap.spark.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * What is in the folder that an export is to write.
 *
 * @param foreignNames what is there instead of a table
 */
record Destination(Location location, @Nullable Manifest table, List<String> foreignNames) {
  static Destination inspect(SparkSession spark, Options options) throws IOException {
    Location location =
        Location.resolve(spark, options.path().orElseThrow(), options.hadoopSettings());
    ManifestLog log = new ManifestLog(location.folder());
    Manifest table = log.latest().orElse(null);
    return new Destination(location, table, table == null ? log.foreignNames() : List.of());
  }

  boolean isEmpty() {
    return table == null && foreignNames.isEmpty();
  }

  Optional<Problem> problem(SaveMode mode) {
    if (!foreignNames.isEmpty()) {
      String detail =
          "it holds data that is not a massmap table (%s), which no mode replaces; remove that, or choose another folder";
      return Optional.of(Problem.of("destination", detail.formatted(Spelling.list(foreignNames))));
    }
    if (table != null && mode == SaveMode.ErrorIfExists) {
      String detail = "a table already exists there; use mode 'overwrite', 'append' or 'ignore'";
      return Optional.of(Problem.of("destination", detail));
    }
    return Optional.empty();
  }
}
