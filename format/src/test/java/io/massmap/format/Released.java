package io.massmap.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.jr.ob.JSON;
import io.massmap.format.api.LookupTable;
import io.massmap.format.api.Row;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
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

  /** Returns the rows of a table, as text, as the library of a release reads them. */
  public static List<String> rowsAsReadBy(String release, Path table) throws Exception {
    URL[] jars = {
      Path.of("..", "release", "jars", release, "massmap-format.jar").toUri().toURL(),
      JSON.class.getProtectionDomain().getCodeSource().getLocation(),
      JsonFactory.class.getProtectionDomain().getCodeSource().getLocation()
    };
    List<String> rows = new ArrayList<>();
    try (URLClassLoader loader = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader())) {
      Class<?> tables = loader.loadClass(LookupTable.class.getName());
      Method values = loader.loadClass(Row.class.getName()).getMethod("values");
      List<Object> found = new ArrayList<>();
      try (AutoCloseable open =
          (AutoCloseable) tables.getMethod("open", Path.class).invoke(null, table)) {
        tables.getMethod("forEach", Consumer.class).invoke(open, (Consumer<?>) found::add);
      }
      for (Object row : found) {
        rows.add(values.invoke(row).toString());
      }
    }
    return rows;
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
