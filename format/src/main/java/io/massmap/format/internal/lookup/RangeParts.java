package io.massmap.format.internal.lookup;

import io.massmap.format.internal.part.RangeExtent;
import io.massmap.format.internal.part.range.Bounds;
import io.massmap.format.internal.part.range.RangeProbes;
import io.massmap.format.internal.part.range.Splits;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.Runs;
import io.massmap.format.internal.table.TableDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** A range table's files, numbered as lookups need them, and how far each reaches. Immutable. */
public final class RangeParts {
  final TableDefinition table;
  final Schema schema;
  final Splits splits;

  /** Part by part, and the newest first. A file's number is its position here. */
  final List<PartFile> files = new ArrayList<>();

  /** The first file of each part of each partition, and then the number of all files. */
  final int[] firstFiles;

  /** For each file, the first of its part. */
  final int[] newestOf;

  /** For each file, whether a newer one may replace or delete its rows. */
  final boolean[] mayBeShadowed;

  final boolean[] deletes;
  final boolean hasShadows;

  /** Whether each part is one file, which then has its number, and each key is in one part. */
  final boolean isFlat;

  /** By file. */
  final Extents ofFiles;

  /** By part: those of its files and of all the parts before it in its partition. */
  final Extents upToParts;

  private final Map<String, Integer> partitions;

  /** Some {@link RangeExtent}s. */
  static final class Extents {
    private final Bounds ends;
    private final boolean[] areOpen;
    private final boolean hasEnds;

    Extents(Schema schema, int count) {
      this.ends = new Bounds(schema.rangeType(), count);
      this.areOpen = new boolean[count];
      this.hasEnds = schema.range().size() == 2;
      IntStream.range(0, count).forEach(ends::setLeast);
    }

    /** Whether some row may go as far as a probe wants. */
    boolean mayMeet(int i, RangeProbes probes, int key) {
      return ends.compare(i, hasEnds ? probes.leastEnds : probes.leastStarts, key) >= 0
          || (areOpen[i]
              && (probes.admits[key] & (hasEnds ? RangeProbes.NULL_ENDS : RangeProbes.NULL_STARTS))
                  != 0);
    }

    private void include(int i, Extents other, int j) {
      areOpen[i] |= other.areOpen[j];
      if (other.ends.compare(j, ends, i) > 0) {
        ends.copy(i, other.ends, j);
      }
    }
  }

  /** {@code parts} has the files of each part, from the oldest to the newest. */
  private RangeParts(
      TableDefinition table, List<List<PartFile>> parts, Map<String, Integer> partitions) {
    this.table = table;
    this.schema = table.columns();
    this.splits = table.splits(schema);
    this.partitions = partitions;
    int count = parts.stream().mapToInt(List::size).sum();
    this.firstFiles = new int[parts.size() + 1];
    this.newestOf = new int[count];
    this.mayBeShadowed = new boolean[count];
    this.deletes = new boolean[count];
    this.ofFiles = new Extents(schema, count);
    this.upToParts = new Extents(schema, parts.size());
    for (int part = 0; part < parts.size(); part++) {
      add(part, parts.get(part));
    }
    this.isFlat =
        !splits.cutsAKey()
            && parts.stream().allMatch(runs -> runs.size() == 1 && !runs.get(0).deletes());
    this.hasShadows = IntStream.range(0, count).anyMatch(file -> mayBeShadowed[file]);
  }

  public static RangeParts of(HashManifest manifest) {
    Map<String, Integer> partitions = PartIndex.numberPartitions(manifest);
    return new RangeParts(
        manifest.definition(), PartIndex.filesByPart(manifest, partitions), partitions);
  }

  /** For the files of one part. */
  static RangeParts of(Runs part) {
    return new RangeParts(part.table().withParts(1, false), List.of(part.files()), Map.of());
  }

  public Schema schema() {
    return schema;
  }

  /** The number of each partition, for {@link PartitionedKeys}. */
  public Map<String, Integer> partitions() {
    return partitions;
  }

  /** Whether a file's rows replace or delete older ones. */
  boolean shadows(int file) {
    return deletes[file] || !table.accumulates();
  }

  private void add(int part, List<PartFile> runs) {
    if (part % table.parts() > 0) {
      upToParts.include(part, upToParts, part - 1);
    }
    for (int run = runs.size() - 1; run >= 0; run--) {
      int file = files.size();
      files.add(runs.get(run));
      newestOf[file] = firstFiles[part];
      deletes[file] = runs.get(run).deletes();
      mayBeShadowed[file] =
          file > firstFiles[part] && (mayBeShadowed[file - 1] || shadows(file - 1));
      if (!deletes[file]) {
        RangeExtent reach = Objects.requireNonNull(runs.get(run).reach());
        ofFiles.ends.setHex(file, reach.end());
        ofFiles.areOpen[file] = reach.isOpen();
        upToParts.include(part, ofFiles, file);
      }
    }
    firstFiles[part + 1] = files.size();
  }
}
