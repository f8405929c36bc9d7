package io.massmap.format.internal.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The manifest of a table of hash parts.
 *
 * @param files by partition, then by part, and then from the oldest to the newest
 * @param summary whoever adds rows must add theirs, or make it unknown
 */
public record HashManifest(
    Commit commit, TableDefinition definition, List<PartFile> files, TableSummary summary)
    implements Manifest {
  static final String KIND = "massmap";

  /**
   * The files of each part are listed from the oldest to the newest, with other parts' among them.
   */
  public HashManifest {
    files =
        files.stream()
            .sorted(Comparator.comparing(PartFile::partition).thenComparingInt(PartFile::part))
            .toList();
    for (PartFile file : files) {
      if (file.part() < 0 || file.part() >= definition.parts()) {
        throw new IllegalArgumentException("part " + file.part() + " is out of range");
      }
      if (file.layout() != definition.layout() || (file.reach() != null) != definition.hasRange()) {
        throw new IllegalArgumentException("'" + file.name() + "' is not in its table's layout");
      }
      if (file.partition().isEmpty() != definition.partitionBy().isEmpty()) {
        throw new IllegalArgumentException(
            "'" + file.name() + "' is not partitioned as its table is");
      }
    }
  }

  public HashManifest(Commit commit, TableDefinition definition, List<PartFile> files) {
    this(commit, definition, files, TableSummary.UNKNOWN);
  }

  public HashManifest withSummary(TableSummary other) {
    return new HashManifest(commit, definition, files, other);
  }

  @Override
  public HashManifest withCommit(Commit other) {
    return new HashManifest(other, definition, files, summary);
  }

  public HashManifest withFiles(List<PartFile> others) {
    return new HashManifest(commit, definition, others, summary);
  }

  /** The same rows with other columns outside the key. No file is rewritten. */
  public HashManifest withColumns(TableDefinition later) {
    return new HashManifest(
        commit,
        later,
        definition.filesUnder(later, files),
        summary.keptFor(definition.columns(), later.columns()));
  }

  /** Adds each file as the newest of its part. Tombstones with nothing to hide are left out. */
  public HashManifest plus(List<PartFile> added) {
    List<PartFile> all = Stream.concat(files.stream(), added.stream()).toList();
    return withFiles(
        withFiles(all).runs().stream()
            .flatMap(runs -> runs.files().stream().dropWhile(PartFile::deletes))
            .toList());
  }

  @Override
  public String kind() {
    return KIND;
  }

  @Override
  public List<String> features() {
    List<String> features = new ArrayList<>();
    if (definition.layout() == Layout.PACKED) {
      features.add(Layout.PACKED.label());
    }
    if (definition.hasRange()) {
      features.add(TableRange.FEATURE);
    }
    if (files.stream().anyMatch(file -> file.earlierSchema() != null)) {
      features.add(EarlierSchema.FEATURE);
    }
    return features;
  }

  @Override
  public boolean needsFormat2() {
    return Manifest.super.needsFormat2()
        || !definition.fieldIds().equals(FieldIds.BY_POSITION)
        || files.stream().anyMatch(file -> !file.unknownMembers().isEmpty());
  }

  @Override
  public List<String> fileNames() {
    return files.stream().map(PartFile::name).toList();
  }

  @Override
  public long rows() {
    return files.stream().filter(file -> !file.deletes()).mapToLong(PartFile::rows).sum();
  }

  @Override
  public int depth() {
    return runs().stream().mapToInt(runs -> runs.files().size()).max().orElse(0);
  }

  /** Whether some of the stored rows may be shadowed, so that counting takes a scan. */
  public boolean mayShadow() {
    return files.stream().anyMatch(PartFile::deletes) || (!definition.accumulates() && depth() > 1);
  }

  /** The partitions that have files, in order. A table with no partition columns has one. */
  public List<String> partitions() {
    return files.stream().map(PartFile::partition).distinct().toList();
  }

  /** The files of each part that has any, in the order of {@link #files}. */
  public List<Runs> runs() {
    List<Runs> all = new ArrayList<>();
    for (int from = 0; from < files.size(); from += all.get(all.size() - 1).files().size()) {
      all.add(runsFrom(from));
    }
    return all;
  }

  /** The file at a position of {@link #files}, and the newer ones of its part. */
  public Runs runsFrom(int position) {
    int end = position + 1;
    while (end < files.size() && files.get(end).sharesPartWith(files.get(position))) {
      end++;
    }
    return new Runs(definition, files.subList(position, end));
  }
}
