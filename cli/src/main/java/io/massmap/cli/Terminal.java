package io.massmap.cli;

import io.massmap.format.internal.msgpack.JsonText;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The three standard streams, in UTF-8.
 *
 * @param showsProgress whether a person is watching {@code err}
 * @param printsToFile whether {@code out} is a regular file
 */
record Terminal(
    InputStream in,
    Writer out,
    PrintWriter err,
    BooleanSupplier showsProgress,
    BooleanSupplier printsToFile) {
  /** Whoever read the output has had enough, as {@code head} soon has. */
  static final class ClosedPipeException extends IOException {
    private static final long serialVersionUID = 1;
  }

  /** Unlike {@code System.out}, these streams report a full disk. */
  static Terminal ofProcess() {
    return of(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        Terminal::isErrorATerminal,
        () -> Files.isRegularFile(Path.of("/dev/stdout")));
  }

  static Terminal of(
      InputStream in,
      OutputStream out,
      OutputStream err,
      BooleanSupplier showsProgress,
      BooleanSupplier printsToFile) {
    return new Terminal(
        in,
        new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 16),
        new PrintWriter(err, true, StandardCharsets.UTF_8),
        showsProgress,
        printsToFile);
  }

  /** Prints a value on one line. */
  void print(@Nullable Object value) {
    write(JsonText.of(value) + "\n", false);
  }

  void printPretty(@Nullable Object value) {
    write(JsonText.pretty(value) + "\n", false);
  }

  void flush() {
    write("", true);
  }

  void note(String message) {
    say("note: " + message);
  }

  void say(String message) {
    err.println(message);
  }

  private void write(String text, boolean flushes) {
    try {
      out.write(text);
      if (flushes) {
        out.flush();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot write the output",
          String.valueOf(e.getMessage()).contains("Broken pipe") ? new ClosedPipeException() : e);
    }
  }

  /** Java's console says nothing of standard error, so on Linux the kernel is asked. */
  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to ask.
  private static boolean isErrorATerminal() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException e) {
      return System.console() != null;
    }
  }
}
