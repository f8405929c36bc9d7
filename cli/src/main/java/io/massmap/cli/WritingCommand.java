package io.massmap.cli;

import io.massmap.cli.internal.input.InputException;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.store.ResolvedPath;
import io.massmap.format.internal.table.TableFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that writes one massmap file, whole or not at all, and prints its info. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class WritingCommand extends Subcommand {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "The file to write. An existing file is replaced only on success.")
  private String output;

  @Option(
      names = "--buffer-size",
      paramLabel = "BYTES",
      description = "Ignored. Accepted for compatibility with the Rust tool.")
  @SuppressWarnings("UnusedVariable") // Writes are sized for the page cache.
  private long bufferSize;

  /** Writes the file's bytes. */
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Refuses an output that cannot be a file, before any work is done. */
  final ResolvedPath output() throws IOException {
    if (output.equals("-")) {
      throw badFlags("standard output is for the file's info. Give --output the name of a file.");
    }
    ResolvedPath resolved = locate(output);
    if (resolved.file() == null || output.endsWith("/")) {
      throw new InputException(resolved + " is a folder. Give --output the name of a file.");
    }
    if (localFile(resolved).filter(file -> !Files.isRegularFile(file)).isPresent()) {
      throw new InputException(
          resolved + " is a device or a pipe. Give --output the name of a file.");
    }
    ResolvedPath target = realPath(resolved);
    if (TableFiles.belongsToTable(target.folder(), Objects.requireNonNull(target.file()))) {
      throw new InputException(
          target
              + " has the name of a table's file, which must not be overwritten. Give --output another name.");
    }
    return target;
  }

  /** Follows symbolic links to a local file. */
  static ResolvedPath realPath(ResolvedPath resolved) throws IOException {
    Optional<Path> file = localFile(resolved).filter(Files::isRegularFile);
    return file.isPresent() ? ResolvedPath.of(file.get().toRealPath()) : resolved;
  }

  private static Optional<Path> localFile(ResolvedPath resolved) {
    return resolved.folder() instanceof LocalFolder local && resolved.file() != null
        ? Optional.of(local.path().resolve(resolved.file())).filter(Files::exists)
        : Optional.empty();
  }

  /** A private file must not become public by being replaced. */
  private static void keepPermissions(ResolvedPath replaced, String draft) throws IOException {
    Path file = localFile(replaced).orElse(null);
    if (file != null && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(
          file.resolveSibling(draft), Files.getPosixFilePermissions(file));
    }
  }

  final void write(ResolvedPath resolved, Content content, Progress progress, Terminal terminal)
      throws IOException {
    Folder folder = resolved.folder();
    String draft = "." + UUID.randomUUID() + ".draft";
    if (folder instanceof LocalFolder local) {
      local.path().resolve(draft).toFile().deleteOnExit();
    }
    try {
      try (OutputStream out = folder.create(draft)) {
        keepPermissions(resolved, draft);
        content.writeTo(out);
      }
      Map<String, @Nullable Object> info;
      try (MassMap written = MassMap.open(folder.open(draft))) {
        info = InfoCommand.describe(written);
      }
      folder.replace(draft, Objects.requireNonNull(resolved.file()));
      progress.close();
      terminal.printPretty(info);
    } finally {
      folder.delete(draft);
    }
  }
}
