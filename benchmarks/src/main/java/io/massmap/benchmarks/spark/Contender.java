package io.massmap.benchmarks.spark;

import java.util.function.Supplier;

/** One way to do a piece of work. */
interface Contender {
  /**
   * One timed run.
   *
   * @param answer the same for all contenders that did the same work correctly
   */
  record Run(double seconds, String answer) {}

  /** A contender that sets itself up anew for each run. */
  static Contender of(String name, Supplier<Run> runs) {
    return new Contender() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Run run() {
        return runs.get();
      }
    };
  }

  String name();

  Run run();
}
