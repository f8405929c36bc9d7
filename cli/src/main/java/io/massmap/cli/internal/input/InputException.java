package io.massmap.cli.internal.input;

/** A problem with the user's files or flags. Its message is all that the user needs to see. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(Input file, long number, String problem) {
    super(file.name() + ", " + file.unit() + " " + number + ": " + problem);
  }
}
