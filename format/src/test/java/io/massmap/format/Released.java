package io.massmap.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Small tables that each release wrote, which every later one must open. None may ever change. */
public final class Released {
  private static final Path ROOT = Path.of("..", "format", "src", "test", "resources", "released");

  private Released() {}

  public static List<String> releases() throws IOException {
    return names("");
  }

  public static List<String> names(String release) throws IOException {
    try (Stream<Path> all = Files.list(ROOT.resolve(release))) {
      return all.map(path -> path.getFileName().toString()).sorted().toList();
    }
  }

  public static Path path(String release, String name) {
    return ROOT.resolve(release).resolve(name).toAbsolutePath().normalize();
  }

  /** Returns a copy, which a test may change. */
  public static Path copy(String release, String name, Path folder) throws IOException {
    Path source = path(release, name);
    Path target = folder.resolve(name);
    try (Stream<Path> all = Files.walk(source)) {
      for (Path file : all.toList()) {
        Files.copy(file, target.resolve(source.relativize(file)));
      }
    }
    return target;
  }
}
