package io.massmap.benchmarks;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Result;
import io.massmap.benchmarks.report.ResultFolder;
import io.massmap.benchmarks.report.Setup;
import io.massmap.benchmarks.run.Benchmark;
import io.massmap.benchmarks.run.Settings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A JVM for one part, so that no part inherits another's heap, mappings or compiled code. */
public final class PartJvm {
  static final String EXTRA_OPTIONS = "BENCHMARK_JAVA_OPTS";

  private static final String HEAP = "massmap.benchmarks.heap";

  private PartJvm() {}

  /** Waits for the part, and tells whether it succeeded. */
  static boolean launch(Part part, String heap, List<String> arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    // Otherwise the first contender to fill the heap would pay for its page faults.
    command.add("-XX:+AlwaysPreTouch");
    Pattern.compile("\\s+")
        .splitAsStream(System.getenv().getOrDefault(EXTRA_OPTIONS, ""))
        .filter(option -> !option.isEmpty())
        .forEach(command::add);
    // The last of two options wins, so the extra ones cannot lift a limit that is being tested.
    command.addAll(List.of("-Xms" + heap, "-Xmx" + heap, "-D" + HEAP + "=" + heap));
    command.addAll(
        part.needsLake()
            ? List.of("@" + System.getProperty("massmap.benchmarks.lake"))
            : List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(PartJvm.class.getName(), part.name()));
    command.addAll(arguments);

    ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    builder.environment().put("AWS_EC2_METADATA_DISABLED", "true");
    Process process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    return process.waitFor() == 0;
  }

  /** The arguments are the part's constant, and then the suite's own. */
  public static void main(String[] args) throws IOException {
    Part part = Part.valueOf(args[0]);
    Options options = Options.parse(List.of(args).subList(1, args.length));
    String build = Bundle.fingerprint(Path.of(System.getProperty("massmap.bundle")));
    Settings settings = options.settings(build);
    settings.data().clearScratch();
    try (Benchmark benchmark = part.open(settings)) {
      if (settings.withPeers()) {
        benchmark.prepare();
      }
      if (options.prepare) {
        return;
      }
      List<Measurement> measurements = benchmark.measure();
      measurements.forEach(measurement -> System.out.println(measurement.summary()));
      if (options.keepsResults()) {
        Setup setup = new Setup(Machine.describe(), build, options.scale);
        new ResultFolder(options.output)
            .write(
                new Result(
                    part.toString(),
                    setup,
                    System.getProperty(HEAP),
                    measurements,
                    benchmark.cells()));
      }
    } finally {
      settings.data().clearScratch();
    }
  }
}
