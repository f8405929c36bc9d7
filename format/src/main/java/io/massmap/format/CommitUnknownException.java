package io.massmap.format;

/** A commit may or may not have happened, so none of its files may be deleted. */
public final class CommitUnknownException extends MassMapException {
  private static final long serialVersionUID = 1;

  public CommitUnknownException(String message) {
    super(message);
  }

  public CommitUnknownException(String manifest, Throwable cause) {
    super(
        "Publishing %s failed part-way (%s). If that file exists, the write succeeded; if not, run it again."
            .formatted(manifest, cause),
        cause);
  }
}
