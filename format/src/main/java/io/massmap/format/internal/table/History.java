package io.massmap.format.internal.table;

import io.massmap.format.InvalidInputException;
import io.massmap.format.OpenOptions;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** The versions that a table had at one moment, found by number, tag or time. */
public final class History<V extends Manifest> {
  private static final Pattern NUMBER = Pattern.compile("[+-]?\\d{1,18}");

  private final ManifestLog log;
  private final Class<V> kind;
  private final V newest;

  public History(ManifestLog log, Class<V> kind, V newest) {
    this.log = log;
    this.kind = kind;
    this.newest = newest;
  }

  /** Returns nothing if there is no table. One of another kind is refused. */
  public static <V extends Manifest> Optional<History<V>> find(ManifestLog log, Class<V> kind)
      throws IOException {
    return log.latest(kind).map(newest -> new History<>(log, kind, newest));
  }

  /** Refuses a folder that has no table. */
  public static <V extends Manifest> History<V> of(ManifestLog log, Class<V> kind)
      throws IOException {
    return find(log, kind).orElseThrow(() -> noTable(log));
  }

  public static InvalidInputException noTable(ManifestLog log) {
    return new InvalidInputException(
        log.folder().location(),
        "it is not a table, as it has no manifest in _massmap; give a folder that an export wrote");
  }

  /** The error for a version that is gone. */
  public static InvalidInputException removed(String table, long version) {
    return new InvalidInputException(
        "version " + version + " of " + table,
        "it has expired; read a version from the table's history, and tag versions to keep them from expiring");
  }

  public V newest() {
    return newest;
  }

  /** The numbers of the versions that can be read, in order. */
  public List<Long> versions() throws IOException {
    return log.versions().stream().filter(newest.commit()::retains).toList();
  }

  /** A line for each version that can be read, in order. */
  public List<VersionInfo> describe() throws IOException {
    List<VersionInfo> lines = new ArrayList<>();
    for (long number : versions()) {
      V version = at(number);
      Commit commit = version.commit();
      lines.add(
          new VersionInfo(
              number,
              commit.time(),
              commit.operation(),
              newest.commit().tagsOf(number),
              commit.label(),
              version.files().size(),
              version.depth(),
              version.rows(),
              version.bytes(),
              commit.notes().sourceVersion()));
    }
    return lines;
  }

  public V at(long version) throws IOException {
    if (version < 1 || version > newest.version()) {
      throw new InvalidInputException(
          "version " + version + " of " + location(),
          "it does not exist; the versions are 1 to " + newest.version());
    }
    if (!newest.commit().retains(version)) {
      throw removed(location(), version);
    }
    try {
      return version == newest.version() ? newest : log.read(version, kind);
    } catch (FileNotFoundException | NoSuchFileException e) {
      throw removed(location(), version);
    }
  }

  /** Returns the version with a number or a tag. */
  public V at(String numberOrTag) throws IOException {
    String name = numberOrTag.strip();
    Map<String, Long> tags = newest.commit().tags();
    Long version = NUMBER.matcher(name).matches() ? Long.valueOf(name) : tags.get(name);
    if (version == null) {
      throw noTag(name);
    }
    return at(version);
  }

  /** Returns the version that was the newest at a time. */
  public V at(Instant time) throws IOException {
    List<Long> versions = versions();
    int low = 0;
    int high = versions.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (at(versions.get(middle)).commit().time().isAfter(time)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    if (low == versions.size()) {
      return newest;
    }
    V before = low == 0 ? null : at(versions.get(low - 1));
    long after = versions.get(low);
    if (before != null && (before.version() + 1 == after || before.commit().time().equals(time))) {
      return before;
    }
    throw new InvalidInputException(
        location() + " at " + time,
        (after == 1 ? "the table did not exist yet" : "the versions of that time have expired")
            + "; the next is version %d, of %s".formatted(after, at(after).commit().time()));
  }

  /** Returns the version that some options choose, having checked its label. */
  public V at(OpenOptions options) throws IOException {
    V found =
        options.version().isPresent()
            ? at(options.version().get())
            : options.time().isPresent() ? at(options.time().get()) : newest;
    options.label().ifPresent(expected -> checkLabel(found, expected));
    return found;
  }

  public InvalidInputException noTag(String name) {
    Set<String> tags = new TreeSet<>(newest.commit().tags().keySet());
    return new InvalidInputException(
        "tag '" + name + "' of " + location(),
        "it does not exist; "
            + (tags.isEmpty() ? "the table has no tags" : "the table's tags are " + tags));
  }

  private void checkLabel(Manifest version, String expected) {
    String found = version.commit().label();
    if (!expected.equals(found)) {
      throw new InvalidInputException(
          "version " + version.version() + " of " + location(),
          "it has %s, and '%s' was expected; check the path, or read it without the label"
              .formatted(found == null ? "no label" : "the label '" + found + "'", expected));
    }
  }

  private String location() {
    return log.folder().location();
  }
}
