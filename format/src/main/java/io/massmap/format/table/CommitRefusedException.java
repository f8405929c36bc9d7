package io.massmap.format.table;

import io.massmap.format.MassMapException;

/** A commit certainly did not happen. The table is as it was, and the new files may be deleted. */
public final class CommitRefusedException extends MassMapException {
  private static final long serialVersionUID = 1;

  CommitRefusedException(String message) {
    super(message);
  }

  CommitRefusedException(String message, Throwable cause) {
    super(message, cause);
  }
}
