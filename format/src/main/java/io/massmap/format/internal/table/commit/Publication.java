package io.massmap.format.internal.table.commit;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.CommitUnknownException;
import io.massmap.format.internal.Limits;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.NameLock;
import io.massmap.format.internal.table.Cleanup;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestJson;
import io.massmap.format.internal.table.ManifestLog;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;

/** One attempt to give a manifest the name of its version, which is the commit. */
final class Publication {
  private final ManifestLog log;
  private final Folder folder;
  private final Manifest manifest;
  private final String name;
  private final ManifestDraft draft;
  private boolean mayHaveSucceeded;

  Publication(ManifestLog log, Manifest manifest) {
    this.log = log;
    this.folder = log.folder();
    this.manifest = manifest;
    this.name = ManifestLog.nameOf(manifest.version());
    this.draft = ManifestDraft.of(manifest.commit());
  }

  /**
   * Returns false if another writer has taken the version's number.
   *
   * @throws CommitRefusedException if it certainly was not published
   * @throws CommitUnknownException if it may have been
   */
  boolean run() {
    log.checkCanCommit();
    return log.isAtomic() ? attempt() : NameLock.take(name, this::attempt);
  }

  /** False only if the manifest certainly was not published, whatever {@link #run} has thrown. */
  boolean mayHaveSucceeded() {
    return mayHaveSucceeded;
  }

  private boolean attempt() {
    try {
      byte[] json;
      try {
        json = writeDraft();
        if (!log.isAtomic() && !new ExpiryHandshake(log, draft).mayPublish()) {
          return false;
        }
      } catch (CommitRefusedException e) {
        throw e;
      } catch (IOException | RuntimeException e) {
        throw new CommitRefusedException(
            "Cannot write a manifest in %s (%s). The table is as it was."
                .formatted(folder.location(), e),
            e);
      }
      return publish(json);
    } finally {
      Cleanup.discard(folder, List.of(draft.name()));
    }
  }

  private byte[] writeDraft() throws IOException {
    byte[] json = ManifestJson.write(manifest);
    Limits.check("the manifest", json.length, Limits.MAX_MANIFEST_SIZE, "use fewer parts");
    try (OutputStream out = folder.create(draft.name())) {
      out.write(json);
    }
    return json;
  }

  /** A client that repeats a request whose answer was lost finds the name taken, by itself. */
  private boolean publish(byte[] json) {
    // An Error can strike anywhere, so the doubt is recorded beforehand and not in a handler.
    mayHaveSucceeded = true;
    try {
      if (!folder.publish(draft.name(), name) && !nameHolds(json)) {
        mayHaveSucceeded = false;
        return false;
      }
      if (isRetained()) {
        return true;
      }
    } catch (IOException | RuntimeException e) {
      throw new CommitUnknownException(folder.locationOf(name), e);
    }
    throw new CommitUnknownException(
        "Version %d of %s was expired while it was being published. Check whether the table has this write, and if not, run it again."
            .formatted(manifest.version(), folder.location()));
  }

  private boolean nameHolds(byte[] json) throws IOException {
    try (Bytes bytes = folder.open(name)) {
      return bytes.length() == json.length
          && bytes.slice(0, json.length).equals(ByteBuffer.wrap(json));
    }
  }

  /** An expiry frees the names of old versions, so a writer that has stalled could take one. */
  private boolean isRetained() throws IOException {
    List<Long> versions = log.versions();
    return versions.isEmpty()
        || versions.get(versions.size() - 1) <= manifest.version()
        || log.latest(Manifest.class).orElseThrow().commit().retains(manifest.version());
  }
}
