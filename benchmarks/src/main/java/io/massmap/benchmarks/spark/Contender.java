package io.massmap.benchmarks.spark;

/** One way to do a piece of work. */
interface Contender {
  /**
   * One timed run.
   *
   * @param answer the same for all contenders that did the same work correctly
   */
  record Run(double seconds, String answer) {}

  String name();

  Run run();
}
