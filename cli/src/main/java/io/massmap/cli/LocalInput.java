package io.massmap.cli;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.rows.RowSources;
import io.massmap.format.internal.store.ExternalFile;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.store.ResolvedPath;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/**
 * An input that can be read more than once. A pipe or a remote file or folder is copied to a
 * temporary one.
 */
record LocalInput(Path path, boolean isCopy) implements Closeable {
  static LocalInput of(String input, Subcommand command, Terminal terminal) throws IOException {
    try (Progress progress = Progress.onFirstReport(terminal, "copying")) {
      return input.equals("-")
          ? copy(out -> terminal.in().transferTo(progress.counting(out)))
          : ofPath(input, command, progress);
    }
  }

  private static LocalInput ofPath(String input, Subcommand command, Progress progress)
      throws IOException {
    ResolvedPath resolved = command.locate(input);
    if (resolved.file() == null) {
      return resolved.folder() instanceof LocalFolder local
          ? new LocalInput(local.path(), false)
          : download(input, command, progress);
    }
    ExternalFile<Bytes> file = RowSources.existing(resolved);
    if (!(resolved.folder() instanceof LocalFolder local)) {
      try (Bytes bytes = file.bytes(resolved.folder())) {
        return copy(
            out -> {
              OutputStream counted = progress.counting(out, bytes.length());
              bytes.stream(0, bytes.length(), (buffer, length) -> counted.write(buffer, 0, length));
            });
      }
    }
    Path path = local.path().resolve(file.name());
    if (Files.isRegularFile(path)) {
      return new LocalInput(path, false);
    }
    try (InputStream pipe = new FileInputStream(path.toFile())) {
      return copy(out -> pipe.transferTo(progress.counting(out)));
    }
  }

  private static LocalInput download(String folder, Subcommand command, Progress progress)
      throws IOException {
    LocalInput copy = new LocalInput(Files.createTempDirectory("massmap"), true);
    try {
      HadoopPaths.download(folder, command.hadoopSettings(), copy.path, progress);
      return copy;
    } catch (IOException | RuntimeException e) {
      copy.close();
      throw e;
    }
  }

  private static LocalInput copy(WritingCommand.Content content) throws IOException {
    Path path = Files.createTempFile("massmap", ".input");
    path.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(path)) {
      content.writeTo(out);
    }
    return new LocalInput(path, true);
  }

  @Override
  public void close() throws IOException {
    if (isCopy) {
      try (Stream<Path> all = Files.walk(path)) {
        for (Path inside : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(inside);
        }
      }
    }
  }
}
