package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;

/** Tests that run the command line's own jar as a process, in a folder of their own. */
abstract class CommandLineSuite {
  @TempDir Path folder;
  String heap = "48m";
  final Map<String, String> environment = new HashMap<>();

  /** Asserts the exit status, and returns the standard output. */
  String run(int status, Object... arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Xmx" + heap,
                "-Xlog:class+load:file=classes.log",
                "-jar",
                System.getProperty("massmap.cli")));
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeIf(name -> name.matches("(HADOOP|SPARK|AWS)_.*"));
    builder.environment().putAll(environment);
    Process process =
        builder.directory(folder.toFile()).redirectError(folder.resolve("err").toFile()).start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(Files.readString(folder.resolve("err"))).isEqualTo(status);
    return out;
  }
}
