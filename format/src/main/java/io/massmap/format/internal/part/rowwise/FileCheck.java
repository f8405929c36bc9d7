package io.massmap.format.internal.part.rowwise;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Problem;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.msgpack.MessagePackException;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Reads every byte of one of our files, and reports all that is wrong with it. */
public final class FileCheck {
  private static final int BATCH_SIZE = 1024;

  private FileCheck() {}

  /** How many of a file's bytes its digest covers. */
  public static long digestedLength(long fileLength) {
    return Math.max(0, fileLength - Footer.SIZE);
  }

  public static boolean hasChecksums(Bytes file) {
    return Footer.read(file).isPresent();
  }

  /**
   * Checks the footer, each block and the digest. A file with no tail has none of those.
   *
   * @throws DamagedFileException if the footer is too damaged to say where the rest is
   */
  public static List<Problem> ofBytes(Bytes file) {
    return ofBytes(file, share -> {});
  }

  private static List<Problem> ofBytes(Bytes file, DoubleConsumer progress) {
    return Footer.read(file)
        .map(
            footer ->
                footer
                    .readChecksums(file)
                    .check(file, digestedLength(file.length()), footer.digest(), progress))
        .orElse(List.of());
  }

  /**
   * Checks a file by itself, as far as it has checksums and a hash that is known.
   *
   * @param progress is told what share of the check is done
   */
  public static List<Problem> of(Bytes file, DoubleConsumer progress) {
    double first = hasChecksums(file) ? 0.5 : 0;
    DoubleConsumer rest = share -> progress.accept(first + share * (1 - first));
    List<Problem> blocks = ofBytes(file, share -> progress.accept(share * first));
    if (!blocks.isEmpty()) {
      return blocks;
    }
    MassMap map = MassMap.open(file);
    if (map.whyNoLookup().isEmpty()) {
      return ofEntries(map, map.newHasher(), 0, rest);
    }
    Entries entries = new Entries(BATCH_SIZE);
    long found = 0;
    for (EntryReader reader = map.entries(); reader.next(entries); ) {
      found += entries.size();
      rest.accept((double) found / map.info().entries());
    }
    return found == map.info().entries()
        ? List.of()
        : List.of(
            Problem.of(
                "entries", "it has " + found + ", and its metadata says " + map.info().entries()));
  }

  /**
   * Scans a file, and counts the entries that a lookup of their key would not find.
   *
   * @param hasher hashes and routes keys as the file's table does
   */
  static List<Problem> ofEntries(MassMap map, KeyHasher hasher, int part) {
    return ofEntries(map, hasher, part, share -> {});
  }

  private static List<Problem> ofEntries(
      MassMap map, KeyHasher hasher, int part, DoubleConsumer progress) {
    long scanned = 0;
    long misplaced = 0;
    Entries entries = new Entries(BATCH_SIZE);
    Locator locator = map.locator();
    for (EntryReader reader = map.entries(); reader.next(entries); ) {
      scanned += entries.size();
      progress.accept((double) scanned / map.info().entries());
      for (int i = 0; i < entries.size(); i++) {
        try {
          Locator.Span span = locator.locate(hasher.hash(entries.data(), entries.keyStart(i)));
          long position = reader.positionOf(entries.keyStart(i));
          boolean found = position > span.offset() && position < span.offset() + span.length();
          misplaced += found && hasher.part() == part ? 0 : 1;
        } catch (MessagePackException e) {
          misplaced++;
        }
      }
    }
    return misplaced == 0
        ? List.of()
        : List.of(Problem.of("keys", misplaced + " are not where a lookup would look for them"));
  }
}
