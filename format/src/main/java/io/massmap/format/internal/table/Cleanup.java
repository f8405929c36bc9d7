package io.massmap.format.internal.table;

import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.MissingFolders;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;

/**
 * Removes what nothing reads. An exception here must not change the outcome of a write, so it is
 * only logged. It works on a thread that has been interrupted, too.
 */
public final class Cleanup {
  private Cleanup() {}

  private interface Step {
    void run() throws IOException;
  }

  /**
   * Deletes files that were never committed, in order, and then the partition folders that this
   * leaves empty.
   */
  public static void discard(Folder folder, Collection<String> names) {
    Set<String> innermostFirst = new TreeSet<>(Comparator.reverseOrder());
    for (String name : names) {
      quietly(folder.locationOf(name), () -> folder.delete(name));
      if (TableFiles.isPartName(name)) {
        for (String above = TableFiles.subfolderOf(name);
            !above.isEmpty();
            above = TableFiles.subfolderOf(above)) {
          innermostFirst.add(above);
        }
      }
    }
    innermostFirst.forEach(subfolder -> removeIfEmpty(folder, subfolder));
  }

  public static void removeEmptyPartitions(Folder folder) {
    quietly(
        "the empty folders of " + folder.location(),
        () -> TableFiles.emptyFolders(folder).forEach(name -> removeIfEmpty(folder, name)));
  }

  /** Removes the folders of a table that was never created, as far as they are empty. */
  public static void removeUnborn(Folder folder, MissingFolders missing) {
    removeEmptyPartitions(folder);
    removeIfEmpty(folder, ManifestLog.FOLDER);
    quietly(folder.location(), missing::removeEmpty);
  }

  private static void removeIfEmpty(Folder folder, String subfolder) {
    quietly(folder.locationOf(subfolder), () -> folder.deleteIfEmpty(subfolder));
  }

  private static void quietly(String what, Step step) {
    // Most file system clients give up at once on a thread that has been interrupted.
    boolean interrupted = Thread.interrupted();
    try {
      step.run();
    } catch (IOException | RuntimeException e) {
      System.getLogger(Cleanup.class.getName())
          .log(System.Logger.Level.WARNING, "Cannot delete " + what, e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
