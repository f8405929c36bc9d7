package io.massmap.benchmarks.report;

import java.util.List;

/** All that one run of one part found. */
public record Result(String part, Setup setup, String heap, List<Measurement> measurements) {}
