package io.massmap.benchmarks;

import io.massmap.benchmarks.run.DataFolder;
import io.massmap.benchmarks.run.Settings;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line, which the suite and the JVM of each part both parse. */
@Command(
    name = "benchmarks/run",
    description = "Measures the bundle jar beside its peers, and writes a table and a chart.",
    sortOptions = false,
    showDefaultValues = true,
    footer = {
      "      --no-build        Use the last build.",
      "      --spark-3.5       Measure on Spark 3.5.",
      "",
      "Options in " + PartJvm.EXTRA_OPTIONS + ", such as a profiler's, go to each part's JVM."
    })
final class Options {
  @Parameters(
      paramLabel = "PART",
      description = "Any of ${COMPLETION-CANDIDATES}. All of them by default.",
      showDefaultValue = CommandLine.Help.Visibility.NEVER)
  List<Part> parts = List.of();

  @Option(names = "--scale", paramLabel = "FACTOR", description = "Multiplies all row counts.")
  double scale = 1;

  @Option(names = "--data", paramLabel = "FOLDER", description = "Keeps data between runs.")
  Path data = Path.of(System.getProperty("massmap.benchmarks.data", "data"));

  @Option(names = "--output", paramLabel = "FOLDER", description = "Takes results and the report.")
  Path output = Path.of(System.getProperty("massmap.benchmarks.output", "report"));

  @Option(names = "--heap", paramLabel = "SIZE", description = "For parts that set no limit.")
  String heap = "10g";

  @Option(names = "--massmap-only", description = "Skip the peers and write no report.")
  boolean massmapOnly;

  @Option(names = "--prepare", description = "Only generate the input data.")
  boolean prepare;

  @Option(names = "--report", description = "Only rebuild the report from stored results.")
  boolean report;

  @Option(names = "--help", usageHelp = true, description = "Show this text.")
  boolean help;

  /** Throws {@link CommandLine.ParameterException} if the arguments make no sense. */
  static Options parse(List<String> arguments) {
    Options options = new Options();
    CommandLine parser = new CommandLine(options);
    parser.parseArgs(arguments.toArray(String[]::new));
    if (!(options.scale > 0)) {
      throw new CommandLine.ParameterException(
          parser, "--scale must be above 0, but is " + options.scale);
    }
    return options;
  }

  List<Part> partsToRun() {
    if (report) {
      return List.of();
    }
    return parts.isEmpty() ? List.of(Part.values()) : parts;
  }

  boolean keepsResults() {
    return !massmapOnly && !prepare;
  }

  Settings settings(String build) {
    return new Settings(scale, !massmapOnly, new DataFolder(data.toAbsolutePath(), build));
  }
}
