package io.massmap.examples;

/** A problem with the user's files or flags. Its message is all that the user needs to see. */
final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  InputException(String message) {
    super(message);
  }
}
