package io.massmap.cli.internal.parquet;

/** A value that would be misread. The reader of the rows adds where it is. */
final class UnreadableValueException extends RuntimeException {
  private static final long serialVersionUID = 1;

  UnreadableValueException(String problem) {
    super(problem);
  }
}
