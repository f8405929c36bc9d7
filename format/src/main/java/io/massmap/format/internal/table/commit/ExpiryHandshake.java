package io.massmap.format.internal.table.commit;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.table.ManifestJson;
import io.massmap.format.internal.table.ManifestLog;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Keeps an expiry and a writer in two processes from publishing different manifests under one name,
 * on a file system that would let the later one replace the earlier.
 *
 * <p>Each finishes its draft and then looks for the other's, so at least one of them sees the
 * other. The expiry then waits. The writer publishes the expiry's draft in place of its own, which
 * is harmless even if the expiry does so too. So a writer never waits for a process that has died.
 */
final class ExpiryHandshake {
  private static final int MAX_WAITS = 30;
  private static final int WAIT_MILLIS = 50;

  /** A writer keeps its draft for a few requests, so one that is this old is a dead writer's. */
  private static final Duration ABANDONED = Duration.ofHours(1);

  private final ManifestLog log;
  private final Folder folder;
  private final ManifestDraft own;

  /** The draft must have been written and closed. */
  ExpiryHandshake(ManifestLog log, ManifestDraft own) {
    this.log = log;
    this.folder = log.folder();
    this.own = own;
  }

  /** Whether the draft may take its version's name, if that is still free. */
  boolean mayPublish() throws IOException {
    if (own.isExpiry()) {
      awaitWriters();
      return true;
    }
    for (ManifestDraft expiry : rivals()) {
      if (isFinished(expiry)) {
        publish(expiry);
        return false;
      }
    }
    return true;
  }

  private void awaitWriters() throws IOException {
    for (int waits = 0; hasLiveWriter() && !log.has(own.version()); waits++) {
      if (waits == MAX_WAITS) {
        throw new CommitRefusedException(
            "Another process has begun to commit version %d of %s, so nothing was removed. Run the expiry again; if that process has died, after the next write or in an hour."
                .formatted(own.version(), folder.location()));
      }
      try {
        Thread.sleep(WAIT_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("Interrupted before a commit");
      }
    }
  }

  /** Both times are by the file system's clock. */
  private boolean hasLiveWriter() throws IOException {
    for (ManifestDraft writer : rivals()) {
      Optional<Instant> theirs = log.modified(writer.name());
      Optional<Instant> ours = log.modified(own.name());
      if (theirs.isPresent()
          && ours.filter(time -> theirs.get().plus(ABANDONED).isBefore(time)).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** An expiry that is still writing its draft has yet to look, and will see this writer's. */
  private boolean isFinished(ManifestDraft expiry) throws IOException {
    try (Bytes bytes = folder.open(expiry.name())) {
      return ManifestJson.read(bytes).version() == own.version();
    } catch (DamagedFileException | FileNotFoundException | NoSuchFileException e) {
      return false;
    } catch (UncheckedIOException e) {
      if (isGone(expiry)) {
        return false;
      }
      throw e;
    }
  }

  private void publish(ManifestDraft expiry) throws IOException {
    try {
      folder.publish(expiry.name(), ManifestLog.nameOf(own.version()));
    } catch (IOException e) {
      if (!isGone(expiry)) {
        throw e;
      }
    }
  }

  /** The expiry may publish or withdraw its draft at any moment. */
  private boolean isGone(ManifestDraft expiry) throws IOException {
    return log.modified(expiry.name()).isEmpty();
  }

  /** The drafts of the other side that are for the same version. */
  private List<ManifestDraft> rivals() throws IOException {
    return folder.list(ManifestLog.FOLDER).stream()
        .flatMap(name -> ManifestDraft.parse(name).stream())
        .filter(draft -> draft.version() == own.version() && draft.isExpiry() != own.isExpiry())
        .toList();
  }
}
