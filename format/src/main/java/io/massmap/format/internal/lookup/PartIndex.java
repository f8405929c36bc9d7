package io.massmap.format.internal.lookup;

import io.massmap.format.internal.key.PartitionedKeys;
import io.massmap.format.internal.part.FileSchemas;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.Runs;
import io.massmap.format.internal.table.TableDefinition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A table's files, numbered as lookups need them. It is built once, so that starting a lookup does
 * no work for each file. Immutable.
 */
public final class PartIndex {
  final TableDefinition table;

  /** Among how many parts a key is routed. */
  final int routedParts;

  /** The oldest file of each part, then the newer runs, and then one that is always empty. */
  final List<@Nullable PartFile> files = new ArrayList<>();

  final FileSchemas schemas;
  final int firstRun;
  final NewerRuns.Index runs;

  private final Map<String, Integer> partitions;

  /** {@code parts} has the files of each part, from the oldest to the newest. */
  private PartIndex(
      TableDefinition table,
      int routedParts,
      List<List<PartFile>> parts,
      Map<String, Integer> partitions) {
    this.table = table;
    this.routedParts = routedParts;
    this.firstRun = parts.size();
    this.partitions = partitions;
    List<List<PartFile>> newer = new ArrayList<>();
    for (List<PartFile> part : parts) {
      boolean hasBase = !part.isEmpty() && !part.get(0).deletes();
      files.add(hasBase ? part.get(0) : null);
      newer.add(part.subList(hasBase ? 1 : 0, part.size()));
    }
    this.runs = new NewerRuns.Index(newer);
    files.addAll(runs.files);
    files.add(null);
    this.schemas = table.schemasOf(files);
  }

  public static PartIndex of(HashManifest manifest) {
    Map<String, Integer> partitions = numberPartitions(manifest);
    TableDefinition table = manifest.definition();
    return new PartIndex(table, table.parts(), filesByPart(manifest, partitions), partitions);
  }

  static Map<String, Integer> numberPartitions(HashManifest manifest) {
    Map<String, Integer> partitions = new HashMap<>();
    manifest.partitions().forEach(partition -> partitions.put(partition, partitions.size()));
    return Collections.unmodifiableMap(partitions);
  }

  /** The files of each part of each partition in turn, from the oldest to the newest. */
  static List<List<PartFile>> filesByPart(HashManifest manifest, Map<String, Integer> partitions) {
    TableDefinition table = manifest.definition();
    List<List<PartFile>> parts =
        new ArrayList<>(
            Collections.nCopies(Math.max(1, partitions.size()) * table.parts(), List.of()));
    for (Runs runs : manifest.runs()) {
      PartFile oldest = runs.files().get(0);
      parts.set(
          Objects.requireNonNull(partitions.get(oldest.partition())) * table.parts()
              + oldest.part(),
          runs.files());
    }
    return parts;
  }

  static PartIndex of(Runs part) {
    return new PartIndex(part.table(), 1, List.of(part.files()), Map.of());
  }

  /** The number of each partition, for {@link PartitionedKeys}. */
  public Map<String, Integer> partitions() {
    return partitions;
  }
}
