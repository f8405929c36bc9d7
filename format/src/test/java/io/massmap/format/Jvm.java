package io.massmap.format;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Another process on the tests' class path, which talks in lines. */
public final class Jvm implements AutoCloseable {
  private final Process process;
  private final BufferedReader output;

  public Jvm(Class<?> main, Object... arguments) throws IOException {
    this(List.of(), main, arguments);
  }

  public Jvm(List<String> options, Class<?> main, Object... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx128m", "-XX:TieredStopAtLevel=1"));
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    output = process.inputReader();
  }

  public String readLine() throws IOException {
    return output.readLine();
  }

  /** Closes the process's input, which is its signal to go on. */
  public void proceed() throws IOException {
    process.getOutputStream().close();
  }

  /** The rest of the output, once the process has ended. */
  public List<String> lines() {
    return output.lines().toList();
  }

  /** Kills the process, with no chance to clean up. */
  public void kill() {
    // Unlike the process's own method, this leaves its last output to be read.
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
