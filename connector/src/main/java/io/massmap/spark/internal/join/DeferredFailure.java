package io.massmap.spark.internal.join;

import io.massmap.spark.internal.shim.Scala;
import org.jspecify.annotations.Nullable;

/**
 * The failure of a row that was read ahead. Spark works row by row, and under a limit may never get
 * to that one, so the failure waits until the rows before it have been taken and more are wanted.
 */
final class DeferredFailure {
  private @Nullable Exception failure;

  /** Replaces a failure that is held, since each later stage sees only the rows before that one. */
  void hold(Exception earliest) {
    failure = earliest;
  }

  void raiseIfHeld() {
    if (failure != null) {
      throw Scala.raise(failure);
    }
  }
}
