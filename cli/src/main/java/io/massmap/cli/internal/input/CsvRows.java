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
      Pattern.compile(
          "(?i)(grand ?|sub ?)?(total[es]?|totaal|sum(a|me)?|somme|gesamt(summe|ergebnis)?)( \\(.*\\))?:?|\\(?\\d+ (rows?|records?)( \\w+)?\\)?");

  /** So many of the last rows may be totals, and the remarks under those. */
  private static final int MAX_FOOTER_ROWS = 3;

  private final TextFile file;
  private final CsvHeader header;
  private final List<String> names;
  private final TextOptions options;
  private final Quoting quoting;
  private final Consumer<String> notes;

  CsvRows(TextFile file, CsvHeader header, TextOptions options, Consumer<String> notes) {
    this.file = file;
    this.header = header;
    this.names = header.names();
    this.options = options;
    this.quoting = new Quoting(header);
    this.notes = notes;
  }

  void read(InputRow.Sink rows) throws IOException {
    Deque<CsvLine> last = new ArrayDeque<>();
    int heldBack = Objects.requireNonNullElse(options.skipLast, MAX_FOOTER_ROWS);
    boolean hasRows = false;
    try (BufferedReader text = file.open()) {
      skipTitle(text);
      CSVParser parser = options.parse(text, header.delimiter());
      next(parser);
      Lookalikes lookalikes = new Lookalikes(file, header, notes);
      for (CsvLine line = next(parser); line != null; line = next(parser)) {
        if (options.keepLookalikes ? !line.isBlank() : lookalikes.isRow(line)) {
          refuseDoubtfulQuotes(line);
          last.add(line);
        }
        if (last.size() > heldBack) {
          rows.accept(toRow(last.remove()));
          hasRows = true;
        }
      }
    }
    if (options.skipLast != null && !hasRows && !last.isEmpty()) {
      throw new InputException(file.name() + " has no rows left after --skip-last. Lower it.");
    }
    while (options.skipLast == null && !last.isEmpty()) {
      int fromEnd = last.size();
      rows.accept(toRow(unlessTotals(last.remove(), fromEnd)));
    }
  }

  private void skipTitle(BufferedReader text) throws IOException {
    boolean hasTitle = false;
    for (int line = 1; line < header.line(); line++) {
      hasTitle |= !String.valueOf(text.readLine()).isBlank();
    }
    if (hasTitle) {
      notes.accept(
          "%s: the header is on line %d, and the lines above it are skipped."
              .formatted(file.name(), header.line()));
    }
  }

  private @Nullable CsvLine next(CSVParser parser) {
    long number = header.line() + parser.getCurrentLineNumber();
    try {
      Iterator<CSVRecord> records = parser.iterator();
      return records.hasNext() ? new CsvLine(number, records.next().toList()) : null;
    } catch (UncheckedIOException e) {
      throw new InputException(
          file,
          number,
          "a quoted field is not closed correctly. If quotes inside are written \\\", use --quotes backslash; if quotes are plain text, --quotes none.");
    }
  }

  private void refuseDoubtfulQuotes(CsvLine line) {
    if (options.quotes == null) {
      quoting
          .doubtAbout(line.cells())
          .ifPresent(
              doubt -> {
                throw new InputException(file, line.number(), doubt);
              });
    }
  }

  private CsvLine unlessTotals(CsvLine line, int fromEnd) {
    String first = line.cells().stream().filter(cell -> !cell.isBlank()).findFirst().orElse("");
    if (TOTALS.matcher(first).matches()) {
      throw new InputException(
          file,
          line.number(),
          "'%s' looks like a row of totals. Skip %s with --skip-last %d, or keep it with --skip-last 0."
              .formatted(first, fromEnd == 1 ? "it" : "it and the rows below it", fromEnd));
    }
    return line;
  }

  private InputRow toRow(CsvLine line) {
    List<String> cells = line.cells();
    boolean lacks =
        !options.shortRows && IntStream.range(cells.size(), names.size()).anyMatch(header::isNamed);
    if (lacks || cells.stream().skip(names.size()).anyMatch(cell -> !cell.isEmpty())) {
      throw new InputException(
          file,
          line.number(),
          "expected %d fields as in the header %s, found %d. %s"
              .formatted(
                  names.size(),
                  Names.show(names),
                  cells.size(),
                  lacks
                      ? "If the missing fields are empty, use --short-rows; for a footer, --skip-last."
                      : "Quote any field that contains the delimiter, or check --delimiter and --quotes."));
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      String cell = i < cells.size() && !cells.get(i).isEmpty() ? cells.get(i) : null;
      if (cell != null || header.isNamed(i)) {
        fields.put(names.get(i), cell);
      }
    }
    return new InputRow(line.number(), fields);
  }
}
