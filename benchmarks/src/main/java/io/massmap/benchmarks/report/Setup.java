package io.massmap.benchmarks.report;

/**
 * The machine and the versions that two results must share to be comparable.
 *
 * @param build the fingerprint of the bundle jar
 */
public record Setup(String machine, String build, double scale) {
  String describe() {
    String line = machine + ", build " + build;
    return scale == 1 ? line : line + ", at " + Figures.format(scale) + " times the stated sizes";
  }
}
