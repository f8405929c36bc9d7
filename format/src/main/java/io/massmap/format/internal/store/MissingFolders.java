package io.massmap.format.internal.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A folder and those above it, as far as they did not exist before a write.
 *
 * @param folders from the innermost outwards
 */
public record MissingFolders(List<Folder> folders) {
  public MissingFolders {
    folders = List.copyOf(folders);
  }

  /** Looks at a folder before anything is written in it. */
  public static MissingFolders of(Folder folder) {
    List<Folder> missing = new ArrayList<>();
    for (Optional<Folder> next = Optional.of(folder);
        next.filter(MissingFolders::isMissing).isPresent();
        next = next.get().parent()) {
      missing.add(next.get());
    }
    return new MissingFolders(missing);
  }

  /** Removes those that have been made since, unless something is in them. */
  public void removeEmpty() throws IOException {
    for (Folder folder : folders) {
      folder.deleteIfEmpty("");
    }
  }

  /** A folder that the user may not look at is not the user's to remove. */
  private static boolean isMissing(Folder folder) {
    try {
      return !folder.exists();
    } catch (IOException | RuntimeException e) {
      return false;
    }
  }
}
