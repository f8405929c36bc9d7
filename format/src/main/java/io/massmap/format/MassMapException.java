package io.massmap.format;

import io.massmap.format.internal.python.PythonTraces;
import java.io.PrintWriter;

/** The base class of massmap's exceptions. */
public class MassMapException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MassMapException(String message) {
    super(message);
  }

  public MassMapException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Prints the stack trace, except to PySpark, which gets only the messages. */
  @Override
  public void printStackTrace(PrintWriter out) {
    if (!PythonTraces.printShort(this, out)) {
      super.printStackTrace(out);
    }
  }
}
