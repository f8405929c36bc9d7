package io.massmap.cli;

import io.massmap.cli.internal.hadoop.Environment;
import io.massmap.cli.internal.hadoop.HadoopSettings;
import io.massmap.cli.internal.hadoop.MissingJar;
import io.massmap.cli.internal.input.InputException;
import io.massmap.format.internal.store.HadoopFolder;
import io.massmap.format.internal.store.ResolvedPath;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Extents a path that has a scheme. */
final class HadoopPaths {
  private HadoopPaths() {}

  static ResolvedPath locate(String path, Map<String, String> settings) {
    try {
      return HadoopFolder.resolvePath(new Path(path), configuration(settings));
    } catch (IOException | RuntimeException | LinkageError e) {
      // Hadoop reports a bad path, an unknown host and a missing class as unchecked exceptions.
      Optional<String> lack = MissingJar.behind(e);
      if (lack.isPresent()) {
        throw new MissingJarException(path, lack.get());
      }
      String advice =
          !path.startsWith("s3")
              ? "the path, HADOOP_CONF_DIR and --conf"
              : e instanceof AccessDeniedException
                  ? "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE"
                  : "the path, AWS_REGION, AWS_ENDPOINT_URL and --conf";
      throw new InputException(
          "Cannot reach %s: %s. Check %s.".formatted(path, Failures.firstLine(e), advice));
    }
  }

  /** Copies all that is in a folder to a local one. */
  static void download(
      String path, Map<String, String> settings, java.nio.file.Path target, Progress progress)
      throws IOException {
    Path folder = new Path(path);
    FileSystem fileSystem = folder.getFileSystem(configuration(settings));
    Map<java.nio.file.Path, FileStatus> contents = new LinkedHashMap<>();
    list(fileSystem, folder, target, contents);
    long size =
        contents.values().stream().filter(FileStatus::isFile).mapToLong(FileStatus::getLen).sum();
    for (Map.Entry<java.nio.file.Path, FileStatus> copy : contents.entrySet()) {
      if (copy.getValue().isDirectory()) {
        Files.createDirectory(copy.getKey());
      } else {
        try (InputStream in = fileSystem.open(copy.getValue().getPath());
            OutputStream out = Files.newOutputStream(copy.getKey())) {
          in.transferTo(progress.counting(out, size));
        }
      }
    }
  }

  /** Adds everything under a folder by the path of its copy, each folder before its contents. */
  private static void list(
      FileSystem fileSystem,
      Path folder,
      java.nio.file.Path target,
      Map<java.nio.file.Path, FileStatus> contents)
      throws IOException {
    for (FileStatus child : fileSystem.listStatus(folder)) {
      java.nio.file.Path copy = target.resolve(child.getPath().getName());
      contents.put(copy, child);
      if (child.isDirectory()) {
        list(fileSystem, child.getPath(), copy, contents);
      }
    }
  }

  private static Configuration configuration(Map<String, String> settings) throws IOException {
    return HadoopSettings.of(new Environment(System.getenv()), settings);
  }
}
