package io.massmap.format.table;

import io.massmap.format.DamagedFileException;
import io.massmap.format.InvalidInputException;
import io.massmap.format.Limits;
import io.massmap.format.bytes.Bytes;
import io.massmap.format.store.Folder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbered manifests in a table's {@code _massmap} folder. Publishing one is the commit. */
public final class ManifestLog {
  static final String FOLDER = "_massmap";
  private static final Pattern NAME = Pattern.compile("0(\\d{18})\\.json");

  private final Folder folder;
  private final boolean singleWriter;

  public ManifestLog(Folder folder) {
    this(folder, false);
  }

  /**
   * Opens a log that may commit on any file system.
   *
   * @param singleWriter the caller's promise that no two writers ever commit at once
   */
  public ManifestLog(Folder folder, boolean singleWriter) {
    this.folder = folder;
    this.singleWriter = singleWriter;
  }

  /** Refuses a file system on which a commit could replace another, unless none can race. */
  public void checkCanCommit() {
    try {
      if (!singleWriter && !folder.publishesAtomically()) {
        throw new CommitRefusedException(
            "The file system of %s cannot publish a file atomically, so of two writers at once, one could be lost. If only one job ever writes this table at a time, set spark.massmap.commit.singleWriter=true."
                .formatted(folder.location()));
      }
    } catch (IOException e) {
      throw new CommitRefusedException(
          "Cannot write in %s (%s).".formatted(folder.location(), e), e);
    }
  }

  /** Returns the newest version of a table of hash parts, or nothing if there is no table. */
  public Optional<Manifest> latest() throws IOException {
    return latest(Manifest.class);
  }

  /**
   * Returns the newest version, or nothing if there is no table. One of another kind is refused.
   */
  public <V extends TableVersion> Optional<V> latest(Class<V> kind) throws IOException {
    OptionalLong newest =
        folder.list(FOLDER).stream()
            .map(NAME::matcher)
            .filter(Matcher::matches)
            .mapToLong(name -> Long.parseLong(name.group(1)))
            .max();
    return newest.isEmpty() ? Optional.empty() : Optional.of(read(newest.getAsLong(), kind));
  }

  /** The names in the folder that no massmap writer made, hidden files apart. */
  public List<String> foreignNames() throws IOException {
    return folder.list("").stream()
        .filter(name -> !name.equals(FOLDER) && !name.startsWith(".") && !isPartName(name))
        .sorted()
        .toList();
  }

  /** Whether a name is one that a writer of any kind of table gives its parts. */
  public static boolean isPartName(String name) {
    return PartFile.isPartName(name) || VectorPart.isPartName(name);
  }

  /**
   * Publishes a version, atomically.
   *
   * @throws CommitRefusedException if it certainly was not published
   * @throws CommitUnknownException if it may have been
   */
  public void commit(TableVersion manifest) {
    checkCanCommit();
    String name = nameOf(manifest.version());
    String draft = FOLDER + "/" + UUID.randomUUID() + ".draft";
    try {
      if (!publish(draft, name, writeDraft(manifest, draft))) {
        throw new CommitRefusedException(
            "Another writer committed version %d of %s first, so this write was dropped. Run it again."
                .formatted(manifest.version(), folder.location()));
      }
    } finally {
      discard(draft);
    }
  }

  private byte[] writeDraft(TableVersion manifest, String draft) {
    try (OutputStream out = folder.create(draft)) {
      byte[] json = ManifestJson.write(manifest);
      Limits.check("the manifest", json.length, Limits.MAX_MANIFEST_SIZE, "use fewer parts");
      out.write(json);
      return json;
    } catch (IOException | RuntimeException e) {
      throw new CommitRefusedException(
          "Cannot write a manifest in %s (%s). The table is as it was."
              .formatted(folder.location(), e),
          e);
    }
  }

  /** A client that repeats a request whose answer was lost finds the name taken, by itself. */
  private boolean publish(String draft, String name, byte[] json) {
    try {
      return folder.publish(draft, name) || holds(name, json);
    } catch (IOException | RuntimeException e) {
      throw new CommitUnknownException(folder.locationOf(name), e);
    }
  }

  private boolean holds(String name, byte[] json) throws IOException {
    try (Bytes bytes = folder.open(name)) {
      return bytes.length() == json.length
          && bytes.slice(0, json.length).equals(ByteBuffer.wrap(json));
    }
  }

  private void discard(String draft) {
    try {
      folder.delete(draft);
    } catch (IOException | RuntimeException e) {
      // Nothing reads a draft, so one that stays behind must not change the commit's outcome.
      System.getLogger(ManifestLog.class.getName())
          .log(System.Logger.Level.WARNING, "Cannot delete " + draft, e);
    }
  }

  /** Returns a version that has been committed. */
  public <V extends TableVersion> V read(long version, Class<V> kind) throws IOException {
    try (Bytes bytes = folder.open(nameOf(version))) {
      TableVersion manifest = ManifestJson.read(bytes);
      if (manifest.version() != version) {
        throw new DamagedFileException(bytes.name(), "it holds version " + manifest.version());
      }
      if (!kind.isInstance(manifest)) {
        throw new InvalidInputException(
            folder.location(),
            "it holds another kind of table; use format(\"" + manifest.kind() + "\") for it");
      }
      return kind.cast(manifest);
    }
  }

  private static String nameOf(long version) {
    return String.format(Locale.ROOT, "%s/%019d.json", FOLDER, version);
  }
}
