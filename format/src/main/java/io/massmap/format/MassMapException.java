package io.massmap.format;

/** The base of every error that massmap reports on purpose. */
public class MassMapException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MassMapException(String message) {
    super(message);
  }

  public MassMapException(String message, Throwable cause) {
    super(message, cause);
  }
}
