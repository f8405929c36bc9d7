package io.massmap.benchmarks.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** Generated data, kept from run to run. Only one run may use a folder at a time. */
public final class DataFolder {
  private final Path root;
  private final String build;

  /** Fills a folder that does not exist yet. */
  public interface Generator {
    void write(Path folder) throws IOException;
  }

  /** {@code build} identifies the product, whose files are valid for that build alone. */
  public DataFolder(Path root, String build) {
    this.root = root;
    this.build = build;
  }

  /** A folder that is generated unless it was already completed from the same recipe. */
  public Path input(String name, String recipe, Generator generator) {
    Path folder = root.resolve(name);
    Path stamp = root.resolve(name + ".recipe");
    try {
      if (!Files.isDirectory(folder)
          || !Files.exists(stamp)
          || !Files.readString(stamp).equals(recipe)) {
        System.out.println("generating " + name);
        Files.createDirectories(root);
        Files.deleteIfExists(stamp);
        delete(folder);
        generator.write(folder);
        Files.writeString(stamp, recipe);
      }
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot generate " + folder, e);
    }
  }

  /** As {@link #input}, but also generated anew whenever the product has changed. */
  public Path product(String name, String recipe, Generator generator) {
    return input(name, recipe + "\nbuild " + build, generator);
  }

  /** A place for data that lasts until the part ends. */
  public Path scratch(String name) {
    return scratchRoot().resolve(name);
  }

  public void clearScratch() {
    delete(scratchRoot());
  }

  /** The regular files at any depth. */
  public static List<Path> files(Path folder) {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths.filter(Files::isRegularFile).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot list " + folder, e);
    }
  }

  public static void delete(Path folder) {
    try {
      FileUtils.deleteDirectory(folder.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot delete " + folder, e);
    }
  }

  private Path scratchRoot() {
    return root.resolve("massmap-scratch");
  }
}
