package io.massmap.format;

/** A commit certainly did not happen. The table is as it was, and the write can be run again. */
public final class CommitRefusedException extends MassMapException {
  private static final long serialVersionUID = 1;

  public CommitRefusedException(String message) {
    super(message);
  }

  public CommitRefusedException(String message, Throwable cause) {
    super(message, cause);
  }

  /** For a write that another has made impossible. The reason completes "another writer". */
  public static CommitRefusedException conflict(String table, String reason) {
    return new CommitRefusedException(
        "While this write to %s ran, another writer %s, so it was dropped. Run it again."
            .formatted(table, reason));
  }
}
