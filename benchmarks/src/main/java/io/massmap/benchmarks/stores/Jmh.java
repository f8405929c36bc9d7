package io.massmap.benchmarks.stores;

import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.Settings;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one method of {@link Reads} on one store. Forks inherit the options of this JVM. */
final class Jmh {
  private static final int FORKS = 2;
  private static final int WARM_UP_ITERATIONS = 3;
  private static final int ITERATIONS = 5;

  /** A burst of opens lasts a fraction of a second, so it takes more of them to warm up. */
  private static final int WARM_UP_BURSTS = 10;

  private final Settings settings;

  Jmh(Settings settings) {
    this.settings = settings;
  }

  /** The nanoseconds per key of each iteration. */
  Series lookups(String method, Engine engine, long count) {
    TimeValue iteration = TimeValue.milliseconds(Math.round(100 + 900 * settings.patience()));
    return run(
        method,
        engine,
        count,
        new OptionsBuilder()
            .warmupIterations(WARM_UP_ITERATIONS)
            .warmupTime(iteration)
            .measurementTime(iteration));
  }

  /** The nanoseconds per open of each burst. */
  Series opens(long count) {
    return run(
        "openAndGet",
        Engine.MASSMAP,
        count,
        new OptionsBuilder().warmupIterations(WARM_UP_BURSTS).shouldDoGC(true));
  }

  private Series run(String method, Engine engine, long count, ChainedOptionsBuilder options) {
    options
        .include(Pattern.quote(Reads.class.getName() + '.' + method) + '$')
        .param("engine", engine.name())
        .param("folder", engine.folder(settings.data(), count).toString())
        .param("count", Long.toString(count))
        .forks(FORKS)
        .measurementIterations(ITERATIONS)
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    try {
      List<Double> samples =
          new Runner(options.build())
              .runSingle().getBenchmarkResults().stream()
                  .flatMap(fork -> fork.getIterationResults().stream())
                  .map(iteration -> iteration.getPrimaryResult().getScore())
                  .toList();
      Series series = new Series(engine.title, samples);
      System.out.printf(
          Locale.ROOT, "  %-10s %-8s %,8.0f ns%n", method, engine.title, series.median());
      return series;
    } catch (RunnerException e) {
      throw new IllegalStateException(method + " failed on " + engine.title, e);
    }
  }
}
