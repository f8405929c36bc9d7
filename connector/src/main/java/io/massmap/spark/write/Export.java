package io.massmap.spark.write;

import io.massmap.format.table.Manifest;
import io.massmap.format.table.ManifestLog;
import io.massmap.format.table.PartFile;
import io.massmap.format.table.TableDefinition;
import io.massmap.spark.option.ReadSettings;
import io.massmap.spark.storage.Location;
import java.io.Serializable;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One write, checked and resolved on the driver.
 *
 * @param input the table's exact name for each column of the rows to write
 * @param previous the table that is there now, if any
 * @param isAppend whether the rows of {@code previous} stay
 */
record Export(
    Location location,
    TableDefinition definition,
    List<String> input,
    boolean dropNullKeys,
    @Nullable Manifest previous,
    boolean isAppend,
    ReadSettings readSettings,
    boolean singleWriter)
    implements Serializable {

  ManifestLog log() {
    return new ManifestLog(location.folder(), singleWriter);
  }

  /** The file whose rows a part starts from. */
  Optional<PartFile> baseOf(int part) {
    return isAppend && previous != null ? previous.file(part) : Optional.empty();
  }

  /** The next version: the new files, and in an append the old files of all other parts. */
  Manifest nextManifest(List<PartFile> written) {
    Map<Integer, PartFile> files = new HashMap<>();
    if (isAppend && previous != null) {
      previous.files().forEach(file -> files.put(file.part(), file));
    }
    written.forEach(file -> files.put(file.part(), file));
    long version = previous == null ? 1 : previous.version() + 1;
    return new Manifest(version, Instant.now(), definition, List.copyOf(files.values()));
  }
}
