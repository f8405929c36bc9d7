package io.massmap.cli.internal.input;

/** A problem with the user's files or flags. Its message is all that the user needs to see. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(TextFile file, long line, String problem) {
    super(file.name() + ", line " + line + ": " + problem);
  }
}
