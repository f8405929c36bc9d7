package io.massmap.cli;

import io.massmap.cli.internal.input.InputException;
import io.massmap.format.MassMapException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Tells a user what went wrong. Only a bug in this program gets a stack trace. */
final class Failures {
  private Failures() {}

  static int report(Throwable failure, Terminal terminal) {
    Throwable cause =
        failure instanceof UncheckedIOException wrapped ? wrapped.getCause() : failure;
    if (cause instanceof Terminal.ClosedPipeException) {
      return Main.DONE;
    }
    if (failure instanceof MassMapException
        || failure instanceof InputException
        || failure instanceof InvalidPathException) {
      terminal.say("error: " + failure.getMessage());
    } else if (cause instanceof IOException io) {
      boolean hasContext =
          !failure.equals(io) && !String.valueOf(failure.getMessage()).equals(io.toString());
      terminal.say("error: " + (hasContext ? failure.getMessage() + ": " : "") + describe(io));
    } else {
      terminal.say("error: this is a bug in massmap. Please report it, with these lines:");
      failure.printStackTrace(terminal.err());
    }
    return Main.FAILED;
  }

  /** Hadoop's messages may go on with a server's stack trace. */
  static String firstLine(Throwable failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString())
        .lines()
        .findFirst()
        .orElse("");
  }

  /** Some messages are only a path. */
  private static String describe(IOException failure) {
    String message = firstLine(failure);
    if (failure instanceof NoSuchFileException) {
      return message + ": no such file or folder; check the path";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return message + ": a file already exists there; choose another path";
    }
    return failure instanceof AccessDeniedException ? message + ": permission denied" : message;
  }
}
