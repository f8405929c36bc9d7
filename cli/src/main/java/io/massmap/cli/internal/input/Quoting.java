package io.massmap.cli.internal.input;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Spots a record that is valid CSV, but would mean something else in another style of quotes. */
final class Quoting {
  private static final String ESCAPED_BACKSLASH = "\\\\";

  private final String delimiter;
  private final Pattern splitter;
  private final int width;

  Quoting(CsvHeader header) {
    this.delimiter = header.delimiter();
    this.splitter = Pattern.compile(Pattern.quote(delimiter));
    this.width = header.cells().size();
  }

  /** Returns what is ambiguous about a record, and the flags that settle it. */
  Optional<String> doubtAbout(List<String> cells) {
    if (cells.stream().anyMatch(Quoting::hasLineBreak) && hidesRows(cells)) {
      return Optional.of(
          "a quoted field seems to contain whole rows. If quotes are plain text, use --quotes none; otherwise use --quotes doubled.");
    }
    if (cells.stream().anyMatch(this::looksEscaped)) {
      return Optional.of(
          "a quoted field has \\\\, which Spark writes for one backslash. If it means one, use --quotes backslash; if two, --quotes doubled.");
    }
    return Optional.empty();
  }

  /** Many programs quote nothing, and then two stray quotes swallow the rows between them. */
  private boolean hidesRows(List<String> cells) {
    List<String> lines =
        String.join(delimiter, cells).lines().filter(line -> !line.isBlank()).toList();
    return lines.size() > 1
        && lines.stream().allMatch(line -> splitter.split(line, -1).length == width);
  }

  /** A writer that escapes does so only in a field that needs quotes, and misses no backslash. */
  private boolean looksEscaped(String cell) {
    return cell.contains(ESCAPED_BACKSLASH)
        && (cell.contains(delimiter) || hasLineBreak(cell))
        && !cell.replace(ESCAPED_BACKSLASH, "").contains("\\");
  }

  private static boolean hasLineBreak(String cell) {
    return cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0;
  }
}
