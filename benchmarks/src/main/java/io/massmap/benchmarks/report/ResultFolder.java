package io.massmap.benchmarks.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** A JSON file for each part, so that running a part again replaces its rows and no others. */
public final class ResultFolder {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path folder;

  public ResultFolder(Path output) {
    this.folder = output.resolve("parts");
  }

  public void write(Result result) throws IOException {
    Files.createDirectories(folder);
    JSON.writerWithDefaultPrettyPrinter().writeValue(file(result.part()).toFile(), result);
  }

  public Optional<Result> read(String part) {
    Path file = file(part);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try {
      return Optional.of(JSON.readValue(file.toFile(), Result.class));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + file + "; run " + part + " again", e);
    }
  }

  public void delete(String part) throws IOException {
    Files.deleteIfExists(file(part));
  }

  private Path file(String part) {
    return folder.resolve(part + ".json");
  }
}
