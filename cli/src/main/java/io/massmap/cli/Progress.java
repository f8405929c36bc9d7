package io.massmap.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;

/**
 * A bar on a terminal's last line, which is gone once this is closed. Elsewhere it shows nothing.
 */
final class Progress implements DoubleConsumer, AutoCloseable {
  private static final int WIDTH = 40;
  private static final int MEGABYTE = 1_000_000;
  private static final String CLEAR_LINE = "\r\u001b[K";
  private static final long NOTHING = -1;

  private final Terminal terminal;
  private final String label;
  private final boolean isShown;

  /** The percentage or the megabytes on the screen. */
  private long drawn = NOTHING;

  private long bytes;

  private Progress(Terminal terminal, String label, boolean isShown) {
    this.terminal = terminal;
    this.label = label;
    this.isShown = isShown;
  }

  /** Returns a bar that appears at once. */
  static Progress start(Terminal terminal, String label) {
    Progress progress = onFirstReport(terminal, label);
    progress.accept(0);
    return progress;
  }

  /** Returns a bar for a step that may turn out not to be needed. */
  static Progress onFirstReport(Terminal terminal, String label) {
    return new Progress(terminal, label, terminal.showsProgress().getAsBoolean());
  }

  /**
   * Returns a bar for a step that prints rows, shown only if they go to a file. A pipe often ends
   * on the same screen, as with {@code head} or {@code jq}, where the bar would garble them.
   */
  static Progress besideOutput(Terminal terminal, String label) {
    return new Progress(
        terminal,
        label,
        terminal.showsProgress().getAsBoolean() && terminal.printsToFile().getAsBoolean());
  }

  /** Moves the bar to a share of the work, from 0 to 1. */
  @Override
  public void accept(double share) {
    int percent = (int) (100 * Math.min(1, share));
    if (isShown && percent != drawn) {
      drawn = percent;
      int done = percent * WIDTH / 100;
      terminal
          .err()
          .printf(
              Locale.ROOT,
              "\r%s [%s%s] %3d%%",
              label,
              "#".repeat(done),
              " ".repeat(WIDTH - done),
              percent);
    }
  }

  /**
   * Returns a stream that moves the bar.
   *
   * @param size about how many bytes go through all the streams of this bar together
   */
  OutputStream counting(OutputStream target, long size) {
    return reporting(target, total -> accept((double) total / size));
  }

  /**
   * Returns a stream of unknown size, for which megabytes are shown instead of a bar. Nothing is
   * shown before the first, since a person may be typing the input.
   */
  OutputStream counting(OutputStream target) {
    return reporting(
        target,
        total -> {
          if (isShown && total >= MEGABYTE && total / MEGABYTE != drawn) {
            drawn = total / MEGABYTE;
            terminal.err().printf(Locale.ROOT, "\r%s %,d MB", label, drawn);
          }
        });
  }

  private OutputStream reporting(OutputStream target, LongConsumer total) {
    return new FilterOutputStream(target) {
      @Override
      public void write(byte[] source, int offset, int length) throws IOException {
        out.write(source, offset, length);
        bytes += length;
        total.accept(bytes);
      }
    };
  }

  /** Prints a message above the bar. */
  void note(String message) {
    close();
    terminal.note(message);
  }

  @Override
  public void close() {
    if (drawn != NOTHING) {
      drawn = NOTHING;
      terminal.err().append(CLEAR_LINE).flush();
    }
  }
}
