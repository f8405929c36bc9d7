package io.massmap.cli.internal.parquet;

import io.massmap.cli.internal.input.InputException;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file, alone or in a folder as Spark writes one.
 *
 * @param name what messages call it
 * @param partition the columns that folders such as {@code day=7} give to its rows, as text
 */
record ParquetPart(String name, Path path, Map<String, @Nullable String> partition) {
  private static final String NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

  /** Their files include rows that have since been replaced or deleted. */
  private static final List<String> TABLE_LOGS =
      List.of("_delta_log", ".hoodie", "_spark_metadata", "_massmap");

  static List<ParquetPart> at(String name, Path root) throws IOException {
    if (!Files.isDirectory(root)) {
      return List.of(new ParquetPart(name, root, Map.of()));
    }
    for (String log : TABLE_LOGS) {
      if (Files.exists(root.resolve(log))) {
        throw new InputException(
            "%s is a table, and only its %s records which files are current. Read it with Spark."
                .formatted(name, log));
      }
    }
    try (Stream<Path> paths = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      List<ParquetPart> parts =
          paths
              .filter(Files::isRegularFile)
              .map(root::relativize)
              .filter(file -> names(file).noneMatch(ParquetPart::isHidden))
              .sorted()
              .map(file -> new ParquetPart(name + "/" + file, root.resolve(file), partition(file)))
              .toList();
      if (parts.isEmpty()) {
        throw new InputException(name + " is a folder with no Parquet file in it. Give a file.");
      }
      return parts;
    }
  }

  private static Stream<String> names(Path path) {
    return StreamSupport.stream(path.spliterator(), false).map(Path::toString);
  }

  private static boolean isHidden(String name) {
    return name.startsWith(".") || (name.startsWith("_") && !name.contains("="));
  }

  private static Map<String, @Nullable String> partition(Path file) {
    Map<String, @Nullable String> columns = new LinkedHashMap<>();
    names(file)
        .limit(file.getNameCount() - 1L)
        .map(folder -> folder.split("=", 2))
        .filter(pair -> pair.length == 2)
        .forEach(
            pair ->
                columns.put(
                    unescape(pair[0]), pair[1].equals(NULL_PARTITION) ? null : unescape(pair[1])));
    return columns;
  }

  /** Unlike in a URL, a plus and a lone percent sign stand for themselves. */
  private static String unescape(String name) {
    return URLDecoder.decode(
        name.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
  }
}
