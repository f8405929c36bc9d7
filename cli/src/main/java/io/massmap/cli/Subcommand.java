package io.massmap.cli;

import io.massmap.cli.internal.input.InputException;
import io.massmap.format.internal.rows.RowSources;
import io.massmap.format.internal.store.ResolvedPath;
import io.massmap.format.internal.table.ManifestLog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** The base of every command, with a terminal and the means to resolve paths. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class Subcommand implements Callable<Integer> {
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][\\w+.-]+:/");

  @ParentCommand private Main main;
  @Spec private CommandSpec spec;

  @Option(
      names = "--conf",
      paramLabel = "NAME=VALUE",
      order = Integer.MAX_VALUE,
      description = "A Hadoop setting, which overrides the environment. Repeatable.")
  private Map<String, String> hadoopSettings = new LinkedHashMap<>();

  /** Returns the exit status. */
  abstract int run(Terminal terminal) throws IOException;

  @Override
  public final Integer call() throws IOException {
    try {
      return run(main.terminal);
    } finally {
      main.terminal.flush();
    }
  }

  /** A path with no scheme is local, and then no class of Hadoop's is loaded. */
  final ResolvedPath locate(String path) throws IOException {
    if (path.isEmpty()) {
      throw badFlags("a path is empty.");
    }
    return hasScheme(path)
        ? HadoopPaths.locate(path, hadoopSettings)
        : ResolvedPath.of(Path.of(readable(path)));
  }

  final Map<String, String> hadoopSettings() {
    return hadoopSettings;
  }

  static boolean hasScheme(String path) {
    return SCHEME.matcher(path).lookingAt();
  }

  /** Refuses a path that is not a table's folder. */
  final ManifestLog log(String path, boolean singleWriter) throws IOException {
    ResolvedPath resolved = locate(path);
    if (resolved.file() != null) {
      RowSources.existing(resolved);
      throw new InputException(
          resolved + " is a file, and only a table has versions. Give a table's folder.");
    }
    return new ManifestLog(resolved.folder(), singleWriter);
  }

  /** Under an ASCII locale, Java replaces every other character of an argument. */
  final String readable(String argument) {
    if (argument.indexOf(0xFFFD) >= 0 && !"UTF-8".equals(System.getProperty("sun.jnu.encoding"))) {
      throw badFlags(
          "'" + argument + "' has characters that this locale cannot encode. Set LC_ALL=C.UTF-8.");
    }
    return argument;
  }

  final CommandLine.ParameterException badFlags(String message) {
    return new CommandLine.ParameterException(spec.commandLine(), message);
  }

  /** Returns names and values, which alternate, as a map that keeps their order. */
  static Map<String, @Nullable Object> object(@Nullable Object... namesAndValues) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      members.put(String.valueOf(namesAndValues[i]), namesAndValues[i + 1]);
    }
    return members;
  }
}
