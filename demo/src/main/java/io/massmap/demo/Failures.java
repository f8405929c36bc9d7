package io.massmap.demo;

import java.util.Objects;

/** Finds the sentence that matters in a failure that Spark has wrapped several times. */
final class Failures {
  private Failures() {}

  /** The connector's own message if there is one, and otherwise that of the root cause. */
  static String reason(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null && !cause.getClass().getName().startsWith("io.massmap.")) {
      cause = cause.getCause();
    }
    return Objects.requireNonNullElse(cause.getMessage(), cause.toString());
  }
}
