package io.massmap.format.internal;

import io.massmap.format.internal.python.PythonTraces;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;

/** A failure of a file system, whose message has its cause, since clients show that line first. */
public final class StorageException extends UncheckedIOException {
  private static final long serialVersionUID = 1;

  public StorageException(String failed, IOException cause) {
    super(
        "%s (%s). Check the path, its permissions and the Hadoop settings."
            .formatted(failed, cause),
        cause);
  }

  @Override
  public void printStackTrace(PrintWriter out) {
    if (!PythonTraces.printShort(this, out)) {
      super.printStackTrace(out);
    }
  }
}
