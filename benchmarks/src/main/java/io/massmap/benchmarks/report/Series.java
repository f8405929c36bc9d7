package io.massmap.benchmarks.report;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The samples of one contender. There is at least one, and smaller is better. */
public record Series(String name, List<Double> samples) {
  public Series {
    if (samples.isEmpty()) {
      throw new IllegalArgumentException(name + " has no samples");
    }
    samples = List.copyOf(samples);
  }

  public static Series of(String name, double sample) {
    return new Series(name, List.of(sample));
  }

  public double median() {
    List<Double> sorted = samples.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  public Series and(Series more) {
    return new Series(name, Stream.concat(samples.stream(), more.samples.stream()).toList());
  }

  public Series named(String other) {
    return new Series(other, samples);
  }

  /** The same samples in another unit. */
  public Series times(double factor) {
    return new Series(name, samples.stream().map(sample -> sample * factor).toList());
  }

  /** The median, followed by the least and greatest sample if there are several. */
  String format(String unit) {
    String median = Figures.format(median()) + ' ' + unit;
    if (samples.size() == 1) {
      return median;
    }
    return "%s (%s–%s)"
        .formatted(
            median,
            Figures.format(Collections.min(samples)),
            Figures.format(Collections.max(samples)));
  }
}
