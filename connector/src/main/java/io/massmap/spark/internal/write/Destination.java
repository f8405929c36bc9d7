package io.massmap.spark.internal.write;

import io.massmap.format.Problem;
import io.massmap.format.internal.StorageException;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.TableFiles;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Spelling;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The current content of the folder that an export is to write.
 *
 * @param foreignNames what is there instead of a table of the export's kind
 */
public record Destination<V extends Manifest>(
    Location location, @Nullable V table, List<String> foreignNames) {
  /** Looks at the path of some options, which must have one. */
  public static <V extends Manifest> Destination<V> inspect(
      SparkSession spark, Options options, Class<V> kind) {
    Location location = GivenPath.folder(spark, options);
    ManifestLog log = new ManifestLog(location.folder());
    try {
      Manifest table = log.latest(Manifest.class).orElse(null);
      if (table == null) {
        return new Destination<>(location, null, TableFiles.foreign(log.folder()));
      }
      return kind.isInstance(table)
          ? new Destination<>(location, kind.cast(table), List.of())
          : new Destination<>(location, null, List.of("a " + table.kind() + " table"));
    } catch (IOException e) {
      throw new StorageException("Cannot reach " + location, e);
    }
  }

  /** Whether there is neither a table nor other data at the path of some options. */
  public static boolean isFree(SparkSession spark, Map<String, String> values) {
    Options options = new Options(values, List.of());
    return options.path().isPresent() && inspect(spark, options, Manifest.class).isEmpty();
  }

  /** Whether the folder has a table's data files, with or without a manifest. */
  public boolean hasParts() {
    try {
      return TableFiles.hasParts(location.folder());
    } catch (IOException e) {
      throw new StorageException("Cannot reach " + location, e);
    }
  }

  public boolean isEmpty() {
    return table == null && foreignNames.isEmpty();
  }

  public Optional<Problem> problem(boolean mustBeNew) {
    if (!foreignNames.isEmpty()) {
      String detail =
          "it holds other data (%s), which no save mode replaces; remove that, or choose another folder";
      return Optional.of(Problem.of("destination", detail.formatted(Spelling.list(foreignNames))));
    }
    if (table != null && mustBeNew) {
      String detail = "a table already exists there; use mode 'overwrite', 'append' or 'ignore'";
      return Optional.of(Problem.of("destination", detail));
    }
    return Optional.empty();
  }
}
