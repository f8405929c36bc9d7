package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Row;

/** The command line's {@code get} on the main table, as a whole process, beside a bare start. */
public final class CommandBenchmark extends MainTableBenchmark {
  public CommandBenchmark(Settings settings) {
    super(settings);
  }

  @Override
  public List<Measurement> measure() {
    Row row = warehouse.parquet(table).select(Input.KEY, "name").first();
    String folder = warehouse.massmapFolder(table).toString();
    List<Series> both =
        newRace()
            .alternate(
                process(row.getString(1), "get", folder, "--", Long.toString(row.getLong(0))),
                process("massmap", "--version"));
    return List.of(
        new Measurement(
            "The command get, as a process", Kind.COST, 1.5, "s", both.get(0), both.subList(1, 2)));
  }

  private static Contender process(String expected, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-jar", System.getProperty("massmap.cli")));
    command.addAll(List.of(arguments));
    return Contender.of(arguments[0], () -> run(command, expected));
  }

  private static Contender.Run run(List<String> command, String expected) {
    try {
      long start = System.nanoTime();
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      int status = process.onExit().join().exitValue();
      double seconds = (System.nanoTime() - start) / 1e9;
      if (status != 0 || !output.contains(expected)) {
        throw new IllegalStateException(command + " printed " + output + ", and not " + expected);
      }
      return new Contender.Run(seconds, "as expected");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
