package io.massmap.format.internal.table;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.DamagedFileException;
import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.store.Folder;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The numbered manifests in a table's {@code _massmap} folder. Publishing one is the commit. */
public final class ManifestLog {
  public static final String FOLDER = "_massmap";
  public static final String DRAFT = ".draft";
  private static final Pattern NAME = Pattern.compile("0(\\d{18})\\.json");

  private final Folder folder;
  private final boolean singleWriter;
  private final Consumer<Manifest> onCommit;
  private volatile @Nullable Boolean isAtomic;

  public ManifestLog(Folder folder) {
    this(folder, false);
  }

  /**
   * Opens a log that may commit on any file system.
   *
   * @param singleWriter the caller's promise that no two processes ever commit at once, an expiry
   *     apart
   */
  public ManifestLog(Folder folder, boolean singleWriter) {
    this(folder, singleWriter, version -> {});
  }

  /** The same, with a listener for each version that is committed through this log. */
  public ManifestLog(Folder folder, boolean singleWriter, Consumer<Manifest> onCommit) {
    this.onCommit = onCommit;
    this.folder = folder;
    this.singleWriter = singleWriter;
  }

  public Folder folder() {
    return folder;
  }

  public void committed(Manifest version) {
    onCommit.accept(version);
  }

  /** Refuses a file system on which a commit could replace another, unless none can race. */
  public void checkCanCommit() {
    if (!isAtomic() && !singleWriter) {
      throw new CommitRefusedException(
          "The file system of %s cannot publish a file atomically, so of two writers at once, one could be lost. If only one process writes this table at a time, set spark.massmap.commit.singleWriter=true, or pass --single-writer to the command line.%s"
              .formatted(
                  folder.location(),
                  folder.location().startsWith("s3")
                      ? " S3 needs no setting with S3A from Hadoop 3.4.2 on, if the store supports conditional writes."
                      : ""));
    }
  }

  /** Whether the file system itself lets only one writer take a version's name. */
  public boolean isAtomic() {
    Boolean known = isAtomic;
    if (known == null) {
      try {
        known = folder.publishesAtomically();
      } catch (IOException e) {
        throw cannotWrite(e);
      }
      isAtomic = known;
    }
    return known;
  }

  public CommitRefusedException cannotWrite(IOException cause) {
    return new CommitRefusedException(
        "Cannot write in %s (%s).".formatted(folder.location(), cause), cause);
  }

  /** Returns the newest version of a table of hash parts, or nothing if there is no table. */
  public Optional<HashManifest> latest() throws IOException {
    return latest(HashManifest.class);
  }

  /**
   * Returns the newest version, or nothing if there is no table. One of another kind is refused.
   */
  public <V extends Manifest> Optional<V> latest(Class<V> kind) throws IOException {
    List<Long> versions = versions();
    while (!versions.isEmpty()) {
      try {
        return Optional.of(read(versions.get(versions.size() - 1), kind));
      } catch (FileNotFoundException | NoSuchFileException e) {
        // Only a version that has been succeeded is ever expired.
        List<Long> again = versions();
        if (again.equals(versions)) {
          throw e;
        }
        versions = again;
      }
    }
    return Optional.empty();
  }

  /** The versions that have a manifest, in order. Some may have been expired all the same. */
  public List<Long> versions() throws IOException {
    return folder.list(FOLDER).stream()
        .map(NAME::matcher)
        .filter(Matcher::matches)
        .map(name -> Long.parseLong(name.group(1)))
        .sorted()
        .toList();
  }

  /** Whether a version still has its manifest. */
  public boolean has(long version) throws IOException {
    return modified(nameOf(version)).isPresent();
  }

  /** When a file of the table was last written, or nothing if it is not there. */
  public Optional<Instant> modified(String name) throws IOException {
    try {
      return Optional.of(folder.modified(name));
    } catch (FileNotFoundException | NoSuchFileException e) {
      return Optional.empty();
    }
  }

  /** Returns a version that has been committed. */
  public <V extends Manifest> V read(long version, Class<V> kind) throws IOException {
    try (Bytes bytes = folder.open(nameOf(version))) {
      Manifest manifest = ManifestJson.read(bytes);
      if (manifest.version() != version) {
        throw new DamagedFileException(bytes.name(), "it holds version " + manifest.version());
      }
      if (!kind.isInstance(manifest)) {
        throw new InvalidInputException(
            folder.location(),
            "it holds another kind of table, which does not support this operation; Spark reads and writes it with format(\"%s\")"
                .formatted(manifest.kind()));
      }
      return kind.cast(manifest);
    }
  }

  public static String nameOf(long version) {
    return String.format(Locale.ROOT, "%s/%019d.json", FOLDER, version);
  }
}
