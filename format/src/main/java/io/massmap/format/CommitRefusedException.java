package io.massmap.format;

/** A commit did not happen. The table is unchanged, and the write can be retried. */
public final class CommitRefusedException extends MassMapException {
  private static final long serialVersionUID = 1;

  public CommitRefusedException(String message) {
    super(message);
  }

  public CommitRefusedException(String message, Throwable cause) {
    super(message, cause);
  }

  /**
   * Returns the error for a conflict with another writer. The reason completes "another writer".
   */
  public static CommitRefusedException conflict(String table, String reason) {
    return new CommitRefusedException(
        "While this write to %s ran, another writer %s, so it was not committed. Run it again."
            .formatted(table, reason));
  }
}
