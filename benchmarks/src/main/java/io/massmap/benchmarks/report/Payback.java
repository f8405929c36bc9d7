package io.massmap.benchmarks.report;

import java.util.List;
import java.util.Optional;

/** After how many joins an export has paid for itself. */
public final class Payback {
  private Payback() {}

  /**
   * Charges massmap the whole export, and the best peer nothing, even if it needs a bucketed copy.
   * Empty if the lookup saves no time, or if the two results are not comparable.
   */
  public static Optional<Result> of(Result export, Result join) {
    Measurement joined = join.measurements().get(0);
    double saving = joined.bestPeer().orElseThrow().median() - joined.massmap().median();
    if (saving <= 0 || !export.setup().equals(join.setup())) {
      return Optional.empty();
    }
    Series joins = export.measurements().get(0).massmap().times(1 / saving);
    Measurement row =
        Measurement.amount("The export has paid for itself after", null, "joins", joins);
    return Optional.of(new Result(export.part(), export.setup(), export.heap(), List.of(row)));
  }
}
