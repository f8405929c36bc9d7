package io.massmap.format.table;

import io.massmap.format.file.Lookup;
import io.massmap.format.file.MassMap;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * One version of a table, whole.
 *
 * @param version counts commits, from 1
 * @param files in the order of their parts
 */
public record Manifest(
    long version, Instant committedAt, TableDefinition definition, List<PartFile> files)
    implements TableVersion {
  static final String KIND = "massmap";

  public Manifest {
    if (version < 1) {
      throw new IllegalArgumentException("versions count from 1, so " + version + " is not one");
    }
    files = files.stream().sorted(Comparator.comparingInt(PartFile::part)).toList();
    int previous = -1;
    for (PartFile file : files) {
      if (file.part() <= previous || file.part() >= definition.parts()) {
        throw new IllegalArgumentException("part " + file.part() + " is repeated or out of range");
      }
      previous = file.part();
    }
  }

  @Override
  public String kind() {
    return KIND;
  }

  public long rows() {
    return files.stream().mapToLong(PartFile::rows).sum();
  }

  public long bytes() {
    return files.stream().mapToLong(PartFile::length).sum();
  }

  /** Returns the file of a part, unless the part is empty. */
  public Optional<PartFile> file(int part) {
    int low = 0;
    int high = files.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (files.get(middle).part() < part) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return files.subList(low, files.size()).stream().findFirst().filter(f -> f.part() == part);
  }

  /**
   * Returns a lookup across all the parts, for one thread.
   *
   * @param opener is asked for parts as {@link Lookup} describes; the caller closes what it opens
   */
  public Lookup newLookup(Function<PartFile, MassMap> opener) {
    return new Lookup(
        definition.keyType(),
        definition.hash(),
        definition.parts(),
        part -> file(part).map(opener).orElse(null));
  }
}
