package io.massmap.cli.internal.input;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The header of delimited text: the first line that names the key columns. Looking for those finds
 * the delimiter too, and steps over a title.
 *
 * @param line from 1
 * @param cells as they are typed
 */
record CsvHeader(int line, String delimiter, List<String> cells, List<String> key) {
  private static final List<String> DELIMITERS = List.of(",", ";", "\t", "|");
  private static final int MAX_TITLE_LINES = 100;

  static CsvHeader find(TextFile file, List<String> key, TextOptions options) throws IOException {
    List<String> lines = file.start().lines().toList();
    // The choice yields to a header that plainly has another, as two files need not be alike.
    List<CsvHeader> found =
        candidates(lines, options.chosenDelimiter().stream().toList(), key, options);
    List<CsvHeader> all = found.isEmpty() ? candidates(lines, DELIMITERS, key, options) : found;
    if (all.isEmpty()) {
      throw notFound(file, lines, key, options);
    }
    // A title may be just the key's name, as the header of a single column is.
    CsvHeader first =
        all.stream().filter(header -> filled(header.cells) > 1).findFirst().orElse(all.get(0));
    List<CsvHeader> split =
        all.stream()
            .filter(header -> header.line == first.line && header.cells.size() > 1)
            .toList();
    if (split.size() > 1) {
      String choices =
          split.stream()
              .map(header -> header.delimiter.replace("\t", "tab"))
              .collect(Collectors.joining("' '"));
      throw new InputException(
          file,
          first.line,
          "the header could be split at any of '" + choices + "'. Choose one with --delimiter.");
    }
    CsvHeader header = split.isEmpty() ? first : split.get(0);
    long width = filled(header.cells);
    for (CsvHeader later : all) {
      if (later.line > header.line && filled(later.cells) > width) {
        throw new InputException(
            file,
            header.line,
            "this line and line %d both look like the header. Choose one with --header-line."
                .formatted(later.line));
      }
    }
    header.check(file, lines, options);
    return header;
  }

  /** A column with no name gets one from its position. */
  List<String> names() {
    return IntStream.range(0, cells.size())
        .mapToObj(i -> isNamed(i) ? Names.clean(cells.get(i)) : "_c" + i)
        .toList();
  }

  boolean isNamed(int column) {
    return column < cells.size() && !Names.clean(cells.get(column)).isEmpty();
  }

  private void check(TextFile file, List<String> lines, TextOptions options) {
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (String name : names()) {
      if (!seen.add(name)) {
        throw new InputException(
            file, line, "the header has '" + name + "' twice. Rename one of them.");
      }
    }
    for (int above = 0; options.headerLine == null && above < line - 1; above++) {
      String text = lines.get(above);
      if (!text.matches("#.*|\"?sep=.*")
          && filled(cells(List.of(text), delimiter, options)) >= filled(cells)) {
        throw new InputException(
            file,
            above + 1L,
            "this looks like a row, but the first line that names %s is line %d. If that is the header, use --header-line %2$d; if not, check the key's name."
                .formatted(key, line));
      }
    }
  }

  private static List<CsvHeader> candidates(
      List<String> lines, List<String> delimiters, List<String> key, TextOptions options) {
    int from = options.headerLine == null ? 1 : options.headerLine;
    int to = Math.min(lines.size(), options.headerLine == null ? MAX_TITLE_LINES : from);
    List<CsvHeader> found = new ArrayList<>();
    for (int line = from; line <= to; line++) {
      for (String delimiter : delimiters) {
        List<String> cells =
            cells(
                lines.subList(line - 1, Math.min(lines.size(), line + MAX_TITLE_LINES)),
                delimiter,
                options);
        List<String> names = cells.stream().map(Names::clean).toList();
        List<String> named =
            key.stream()
                .flatMap(
                    wanted -> names.stream().filter(Names.clean(wanted)::equalsIgnoreCase).limit(1))
                .toList();
        if (named.size() == key.size()) {
          found.add(new CsvHeader(line, delimiter, cells, named));
        }
      }
    }
    return found;
  }

  private static InputException notFound(
      TextFile file, List<String> lines, List<String> key, TextOptions options) {
    if (lines.get(0).matches("\\s*(//|/\\*|```).*")) {
      return new InputException(file, 1, "a comment or a code fence is not data. Remove it.");
    }
    List<String> likeliest =
        lines.stream()
            .limit(10)
            .flatMap(
                line ->
                    Stream.concat(options.chosenDelimiter().stream(), DELIMITERS.stream())
                        .map(delimiter -> cells(List.of(line), delimiter, options)))
            .reduce(List.of(), (best, next) -> filled(next) > filled(best) ? next : best);
    return new InputException(
        "%s has no header that names %s; the likely header is %s. Choose the key from those columns, add a header, or check --delimiter and --header-line."
            .formatted(file.name(), key, Names.show(likeliest)));
  }

  /** The first record of some lines, or nothing if its quotes are broken. */
  private static List<String> cells(List<String> lines, String delimiter, TextOptions options) {
    try (CSVParser parser = options.parse(new StringReader(String.join("\n", lines)), delimiter)) {
      return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  private static long filled(List<String> cells) {
    return cells.stream().filter(cell -> !cell.isBlank()).count();
  }
}
