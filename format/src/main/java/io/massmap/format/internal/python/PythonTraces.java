package io.massmap.format.internal.python;

import java.io.PrintWriter;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/**
 * Short stack traces for PySpark. It shows an exception that is not one of Spark's own as whatever
 * {@code printStackTrace} gives its bridge, Py4J, which buries the message under 100 lines or more.
 */
public final class PythonTraces {
  private static final String BRIDGE = "py4j.Protocol";

  private PythonTraces() {}

  /**
   * Prints the messages of an error and its causes, if it is Py4J that asks.
   *
   * @return false if nothing was printed
   */
  public static boolean printShort(Throwable error, PrintWriter out) {
    if (StackWalker.getInstance()
        .walk(frames -> frames.noneMatch(frame -> frame.getClassName().equals(BRIDGE)))) {
      return false;
    }
    String text = error.toString();
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Throwable cause = error.getCause();
        cause != null && seen.add(cause);
        cause = cause.getCause()) {
      if (!text.contains(cause.toString())) {
        text += "\nCaused by: " + cause;
      }
    }
    out.println(text);
    return true;
  }
}
