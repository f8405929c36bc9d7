package io.massmap.format.internal.table;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.FolderEntry;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the tables that lie inside or around a table. A part does not say whose it is, so in a
 * folder that two tables share, neither can tell its own orphan files from the other's live ones.
 */
public final class Nesting {
  private Nesting() {}

  /**
   * Refuses to start a table inside another, or around one.
   *
   * @param written its files so far, whose partitions were checked one by one and may be many
   */
  public static void checkNewTable(Folder folder, List<String> written) throws IOException {
    String check = "Cannot create a table in " + folder.location();
    for (Folder start : underBothPaths(folder)) {
      for (Folder above : ancestors(start)) {
        if (isVisiblyTable(above)) {
          throw new InvalidInputException(
              check,
              "it is inside the table %s, and tables cannot nest; choose a folder outside that one"
                  .formatted(above.location()));
        }
      }
    }
    Optional<Folder> inner =
        tableBelow(
            folder,
            written.stream().map(name -> name.split("/", 2)[0]).collect(Collectors.toSet()));
    if (inner.isPresent()) {
      throw new InvalidInputException(
          check,
          "it holds the table %s, and tables cannot nest; move that out, or choose another folder"
              .formatted(inner.get().location()));
    }
  }

  /** Refuses a table its first file in a partition's folder that is another table's. */
  static void checkPartition(Folder table, String subfolder) throws IOException {
    Optional<Folder> other = otherOwner(table, subfolder);
    if (other.isPresent() && !(isSharedAlready(table, subfolder) && !isLinked(table, subfolder))) {
      throw new InvalidInputException(
          "Cannot write in " + table.locationOf(subfolder),
          "that folder belongs to another table, %s, and tables cannot nest; move that table, or the link to it, out of %s"
              .formatted(other.get().location(), table.location()));
    }
  }

  /** Whether a table's folder may be one of another table's partition folders. */
  public static boolean mayBePartition(Folder table) throws IOException {
    for (Folder start : underBothPaths(table)) {
      Folder below = start;
      for (Folder above : ancestors(start)) {
        if (!TableFiles.isPartitionFolder(below.location().replaceFirst("(?s).*[/\\\\]", ""))) {
          break;
        }
        if (mayBeTable(above)) {
          return true;
        }
        below = above;
      }
    }
    return false;
  }

  /** Whether a subfolder is a symbolic link's way to files that another table may list as well. */
  public static boolean leadsIntoAnotherTable(Folder table, String subfolder) throws IOException {
    return isLinked(table, subfolder) && otherOwner(table, subfolder).isPresent();
  }

  /** The table that a subfolder really is, or really lies in, unless it is this one. */
  private static Optional<Folder> otherOwner(Folder table, String subfolder) throws IOException {
    String own = table.resolved().location();
    Folder real = table.subfolder(subfolder).resolved();
    List<Folder> candidates = new ArrayList<>(List.of(real));
    candidates.addAll(ancestors(real));
    for (Folder candidate : candidates) {
      if (candidate.location().equals(own)) {
        break;
      }
      if (isVisiblyTable(candidate)) {
        return Optional.of(candidate);
      }
    }
    return Optional.empty();
  }

  /** Whether there is a symbolic link on the way from a table's folder to a subfolder. */
  public static boolean isLinked(Folder table, String subfolder) throws IOException {
    String real = table.subfolder(subfolder).resolved().location();
    return !real.equals(table.resolved().subfolder(subfolder).location());
  }

  private static boolean isSharedAlready(Folder table, String subfolder) throws IOException {
    return new ManifestLog(table)
        .latest(Manifest.class).stream()
            .flatMap(version -> version.fileNames().stream())
            .anyMatch(name -> TableFiles.subfolderOf(name).equals(subfolder));
  }

  /** No table looks into a hidden folder, where some file systems keep their snapshots. */
  private static Optional<Folder> tableBelow(Folder folder, Set<String> skipped)
      throws IOException {
    for (FolderEntry child : folder.children("")) {
      if (child.kind() != FolderEntry.Kind.FILE
          && !child.name().startsWith(".")
          && !skipped.contains(child.name())) {
        Folder inner = folder.subfolder(child.name());
        if (isVisiblyTable(inner)) {
          return Optional.of(inner);
        }
        // Links are not followed further, as they may run in a circle.
        Optional<Folder> deeper =
            child.kind() == FolderEntry.Kind.FOLDER
                ? tableBelow(inner, Set.of())
                : Optional.empty();
        if (deeper.isPresent()) {
          return deeper;
        }
      }
    }
    return Optional.empty();
  }

  /** A symbolic link may lead out of a table, or into one. */
  private static List<Folder> underBothPaths(Folder folder) throws IOException {
    Folder real = folder.resolved();
    return real.location().equals(folder.location()) ? List.of(folder) : List.of(folder, real);
  }

  private static List<Folder> ancestors(Folder folder) {
    List<Folder> all = new ArrayList<>();
    for (Optional<Folder> next = folder.parent(); next.isPresent(); next = next.get().parent()) {
      all.add(next.get());
    }
    return all;
  }

  /** A user often may not read the folders above their own, which must not stop a write. */
  private static boolean isVisiblyTable(Folder folder) throws InterruptedIOException {
    return isTable(folder).orElse(false);
  }

  private static boolean mayBeTable(Folder folder) throws InterruptedIOException {
    return isTable(folder).orElse(true);
  }

  /** Gives no answer for a folder that cannot be read. */
  private static Optional<Boolean> isTable(Folder folder) throws InterruptedIOException {
    try {
      return Optional.of(!new ManifestLog(folder).versions().isEmpty());
    } catch (InterruptedIOException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }
}
