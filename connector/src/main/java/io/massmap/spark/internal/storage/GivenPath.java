package io.massmap.spark.internal.storage;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.StorageException;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Settings;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** The path that a user gave: a folder, a file or a glob. For the driver only. */
public final class GivenPath {
  private final SparkSession spark;
  private final Configuration configuration;
  private final FileSystem fileSystem;
  private final Path path;
  private final Map<String, String> settings;
  private final Map<Path, Location> locations = new ConcurrentHashMap<>();

  /** Files, by their names within the deepest folder that holds them all. */
  public record Listing(Location location, List<String> names) {}

  /** Resolves a path with the session's Hadoop settings and, on top of those, the options'. */
  public GivenPath(SparkSession spark, Options options) throws IOException {
    this.spark = spark;
    this.settings = options.settings();
    Settings.check(settings);
    this.configuration = spark.sessionState().newHadoopConf();
    options.hadoopSettings().forEach(configuration::set);
    Path given = parse(options.path().orElseThrow());
    this.fileSystem = given.getFileSystem(configuration);
    this.path = fileSystem.makeQualified(given);
  }

  /** The folder at the path of some options, which need not exist. */
  public static Location folder(SparkSession spark, Options options) {
    try {
      return new GivenPath(spark, options).asFolder();
    } catch (IOException e) {
      throw new StorageException("Cannot reach " + options.path().orElseThrow(), e);
    }
  }

  public boolean isFolder() throws IOException {
    return status().filter(FileStatus::isDirectory).isPresent();
  }

  public boolean exists() throws IOException {
    return status().isPresent();
  }

  public Location asFolder() {
    return locate(path);
  }

  /** The path as a file, which need not exist. */
  public Listing asFile() {
    return new Listing(locate(path.isRoot() ? path : path.getParent()), List.of(path.getName()));
  }

  /** Refuses a path at which there is no file. */
  public Listing existingFile() throws IOException {
    if (!exists() || isFolder()) {
      throw refusal(
          exists()
              ? "it is a folder; give the file"
              : "the path does not exist; check it, and do not use a glob");
    }
    return asFile();
  }

  /**
   * The file at the path, the files in the folder at the path or, if there is neither, whatever the
   * path matches as a glob.
   *
   * @param wanted which names in a folder count
   */
  public Listing files(java.util.function.Predicate<String> wanted) throws IOException {
    Optional<FileStatus> exact = status();
    List<Path> files = new ArrayList<>();
    for (FileStatus match : exact.isPresent() ? List.of(exact.get()) : glob()) {
      if (match.isDirectory()) {
        Arrays.stream(fileSystem.listStatus(match.getPath()))
            .filter(
                child ->
                    !child.isDirectory()
                        && !isHidden(child)
                        && wanted.test(child.getPath().getName()))
            .forEach(child -> files.add(child.getPath()));
      } else {
        files.add(match.getPath());
      }
    }
    Path base = path;
    while (!base.isRoot() && !holdsAll(base, files)) {
      base = base.getParent();
    }
    int start = prefixOf(base).length();
    return new Listing(
        locate(base),
        files.stream()
            .map(file -> file.toUri().getPath().substring(start))
            .distinct()
            .sorted()
            .toList());
  }

  public InvalidInputException refusal(String detail) {
    return new InvalidInputException("Cannot read " + asFolder(), detail);
  }

  private List<FileStatus> glob() throws IOException {
    return Glob.matches(fileSystem, path).stream().filter(match -> !isHidden(match)).toList();
  }

  private static Path parse(String text) {
    try {
      return new Path(text);
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(
          "path '" + text + "'",
          text.matches("[^/]*:.*")
              ? "the text before its colon is read as a URI scheme; write ./%s for a relative path, or a whole URI such as hdfs://host/folder"
                  .formatted(text)
              : String.valueOf(e.getMessage()));
    }
  }

  private static boolean isHidden(FileStatus file) {
    return file.getPath().getName().startsWith(".") || file.getPath().getName().startsWith("_");
  }

  private static boolean holdsAll(Path folder, List<Path> files) {
    return files.stream().allMatch(file -> file.toUri().getPath().startsWith(prefixOf(folder)));
  }

  private static String prefixOf(Path folder) {
    return folder.isRoot() ? "/" : folder.toUri().getPath() + "/";
  }

  private Optional<FileStatus> status() throws IOException {
    try {
      return Optional.of(fileSystem.getFileStatus(path));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  private Location locate(Path folder) {
    return locations.computeIfAbsent(
        folder, unused -> Location.of(spark, folder, configuration, settings));
  }
}
