package io.massmap.format.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A path, resolved to a folder or to a file in one.
 *
 * @param file null for the folder itself. A path at which there is nothing counts as a file.
 */
public record ResolvedPath(Folder folder, @Nullable String file) {
  public static ResolvedPath of(Path path) {
    Path absolute = path.toAbsolutePath();
    Path parent = absolute.getParent();
    return parent == null || Files.isDirectory(absolute)
        ? new ResolvedPath(new LocalFolder(absolute), null)
        : new ResolvedPath(new LocalFolder(parent), absolute.getFileName().toString());
  }

  @Override
  public String toString() {
    return file == null ? folder.location() : folder.locationOf(file);
  }
}
