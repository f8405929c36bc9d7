package io.massmap.cli.internal.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads the rows under a header. Every field is text, so that 007 stays 007. */
final class CsvRows {
  private static final Pattern TOTALS =
      Pattern.compile("(?i)(grand ?|sub ?)?(totals?|sum):?|\\(?\\d+ (rows?|records?)( \\w+)?\\)?");

  /** What old Windows programs end a file with. */
  private static final String END_OF_FILE = "\u001a";

  private final TextFile file;
  private final CsvHeader header;
  private final List<String> names;
  private final TextOptions options;
  private final Consumer<String> notes;

  private record Line(long number, List<String> cells) {}

  CsvRows(TextFile file, CsvHeader header, TextOptions options, Consumer<String> notes) {
    this.file = file;
    this.header = header;
    this.names = header.names();
    this.options = options;
    this.notes = notes;
  }

  void read(TextRow.Sink rows) throws IOException {
    Deque<Line> last = new ArrayDeque<>();
    int heldBack = Objects.requireNonNullElse(options.skipLast, 1);
    try (BufferedReader text = file.open()) {
      skipTitle(text);
      CSVParser parser = options.csvFormat(header.delimiter()).parse(text);
      next(parser);
      for (Line line = next(parser); line != null; line = next(parser)) {
        if (isData(line)) {
          last.add(line);
        }
        if (last.size() > heldBack) {
          rows.accept(toRow(last.remove()));
        }
      }
    }
    if (options.skipLast == null && !last.isEmpty()) {
      rows.accept(toRow(unlessTotals(last.remove())));
    }
  }

  private void skipTitle(BufferedReader text) throws IOException {
    boolean hasTitle = false;
    for (int line = 1; line < header.line(); line++) {
      hasTitle |= !String.valueOf(text.readLine()).isBlank();
    }
    if (hasTitle) {
      notes.accept(
          "%s: the header is on line %d, and what is above it is left out."
              .formatted(file.name(), header.line()));
    }
  }

  private @Nullable Line next(CSVParser parser) {
    long number = header.line() + parser.getCurrentLineNumber();
    try {
      Iterator<CSVRecord> records = parser.iterator();
      return records.hasNext() ? new Line(number, records.next().toList()) : null;
    } catch (UncheckedIOException e) {
      throw new InputException(
          file,
          number,
          "a quoted field does not end properly. If quotes inside are written \\\", use --quotes backslash; if quotes are plain text, --quotes none.");
    }
  }

  private boolean isData(Line line) {
    List<String> cells = line.cells;
    if (cells.stream().allMatch(cell -> cell.isBlank() || cell.equals(END_OF_FILE))) {
      return false;
    }
    boolean repeatsHeader =
        cells.size() > 1
            && cells.size() == names.size()
            && cells.get(1).equals(header.cells().get(1))
            && cells.stream()
                .map(Names::clean)
                .toList()
                .equals(header.cells().stream().map(Names::clean).toList());
    if (repeatsHeader) {
      notes.accept(
          "%s, line %d: the header again, which is left out.".formatted(file.name(), line.number));
    }
    return !repeatsHeader;
  }

  private Line unlessTotals(Line line) {
    String first = line.cells.stream().filter(cell -> !cell.isBlank()).findFirst().orElse("");
    if (TOTALS.matcher(first).matches()) {
      throw new InputException(
          file,
          line.number,
          "'"
              + first
              + "' looks like a row of totals. Leave it out with --skip-last 1, or keep it with --skip-last 0.");
    }
    return line;
  }

  private TextRow toRow(Line line) {
    List<String> cells = line.cells;
    boolean lacks =
        !options.shortRows && IntStream.range(cells.size(), names.size()).anyMatch(header::isNamed);
    if (lacks || cells.stream().skip(names.size()).anyMatch(cell -> !cell.isEmpty())) {
      throw new InputException(
          file,
          line.number,
          "%d fields, but the header %s has %d. %s"
              .formatted(
                  cells.size(),
                  Names.show(names),
                  names.size(),
                  lacks
                      ? "If the rest are empty, use --short-rows; for a footer, --skip-last."
                      : "Quote any field that holds the delimiter, or check --delimiter and --quotes."));
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      String cell = i < cells.size() && !cells.get(i).isEmpty() ? cells.get(i) : null;
      if (cell != null || header.isNamed(i)) {
        fields.put(names.get(i), cell);
      }
    }
    return new TextRow(line.number, fields, header.key());
  }
}
