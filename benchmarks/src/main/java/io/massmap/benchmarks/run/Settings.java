package io.massmap.benchmarks.run;

/**
 * The user's choices for a run.
 *
 * @param scale the factor for all row counts; the targets are meant for 1
 * @param withPeers false to measure massmap alone
 */
public record Settings(double scale, boolean withPeers, DataFolder data) {
  private static final long FEWEST_ROWS = 1_000;

  /** The number of rows that stands for {@code fullSize} at a scale. */
  public static long rows(long fullSize, double scale) {
    return Math.max(FEWEST_ROWS, Math.round(fullSize * scale));
  }

  /**
   * The share of its usual time that a warm-up or an iteration gets, so that small runs are short.
   */
  public double patience() {
    return Math.min(1, scale);
  }
}
