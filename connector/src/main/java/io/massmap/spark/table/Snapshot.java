package io.massmap.spark.table;

import io.massmap.format.table.Manifest;
import io.massmap.format.table.ManifestLog;
import io.massmap.spark.codec.RowLayout;
import io.massmap.spark.option.ReadSettings;
import io.massmap.spark.storage.Location;
import io.massmap.spark.storage.OpenFiles;
import java.io.IOException;
import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One version of one table. Everything that a query reads comes from a single snapshot. */
public record Snapshot(Location location, Manifest manifest, RowLayout layout)
    implements Serializable {

  /** Returns the newest version, or nothing if there is no table. */
  public static Optional<Snapshot> latest(Location location) throws IOException {
    return new ManifestLog(location.folder())
        .latest()
        .map(manifest -> new Snapshot(location, manifest, RowLayout.of(manifest.definition())));
  }

  public OpenFiles openFiles(ReadSettings settings) {
    return new OpenFiles(location, manifest.version() + " " + manifest.committedAt(), settings);
  }

  /** Spark hashes plans often, and a manifest may list thousands of files. */
  @Override
  public int hashCode() {
    return Objects.hash(location, manifest.committedAt());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Snapshot snapshot
        && location.equals(snapshot.location)
        && manifest.equals(snapshot.manifest);
  }

  @Override
  public String toString() {
    return location + " version " + manifest.version();
  }
}
