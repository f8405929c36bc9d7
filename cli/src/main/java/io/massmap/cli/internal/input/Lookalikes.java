package io.massmap.cli.internal.input;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells rows from the other lines under a header: a rule, the header again, another table's. */
final class Lookalikes {
  /** What Markdown and database shells draw under a header. */
  private static final Pattern RULE = Pattern.compile("[-=:][-=:+]*");

  /** Where two files were joined, the mark of the second hides the quotes of its first name. */
  private static final Pattern MARKED_QUOTES = Pattern.compile("^\\ufeff\"(.*)\"$");

  private final TextFile file;
  private final CsvHeader header;
  private final Consumer<String> notes;
  private final Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final int[] keyColumns;

  private final RowsAbove above;

  private boolean isFirst = true;

  /** Whether nothing but a title lies between the last blank line and the next line. */
  private boolean isAfterGap;

  Lookalikes(TextFile file, CsvHeader header, Consumer<String> notes) {
    this.file = file;
    this.header = header;
    this.notes = notes;
    List<String> cleaned = header.cells().stream().map(Names::clean).toList();
    this.keyColumns = header.key().stream().mapToInt(cleaned::indexOf).toArray();
    this.above = new RowsAbove(header.cells().size(), keyColumns);
    names.addAll(header.cells());
    names.addAll(cleaned);
  }

  /**
   * Returns whether a line is data, and throws if that is unclear. Call it on each line in order.
   */
  boolean isRow(CsvLine line) {
    int filled = line.filled();
    boolean wasAfterGap = isAfterGap;
    isAfterGap = filled == 0 || (filled == 1 && isAfterGap);
    if (filled == 0) {
      return false;
    }
    boolean isRule = isFirst && isRule(line);
    isFirst = false;
    if (isRule || isHeaderAgain(line)) {
      notes.accept(
          "%s, line %d: skipped %s. If it is a row, use --keep-lookalikes."
              .formatted(
                  file.name(), line.number(), isRule ? "a separator line" : "a repeated header"));
      return false;
    }
    boolean namesTheKey = namesTheKey(line);
    if (namesTheKey ? !fitsTheTable(line, wasAfterGap) : wasAfterGap && namesAnyColumn(line)) {
      throw new InputException(
          file,
          line.number(),
          "this looks like the header of another table. Put each table in its own file or, if this is a row, use --keep-lookalikes.");
    }
    if (namesTheKey) {
      notes.accept(
          "%s, line %d: the key equals its column's name. The line is read as a row."
              .formatted(file.name(), line.number()));
    }
    above.add(line.cells(), wasAfterGap);
    return true;
  }

  /** Whether a line that has the key's name is a row like {@code id,Indonesian}. */
  private boolean fitsTheTable(CsvLine line, boolean followsGap) {
    List<String> cells = folded(line.cells());
    return cells.size() > keyColumns.length
        && cells.size() <= header.cells().size()
        && !header.isNamed(cells.size())
        && IntStream.range(0, cells.size())
            .filter(column -> Arrays.stream(keyColumns).noneMatch(key -> key == column))
            .noneMatch(column -> !cells.get(column).isEmpty() && names.contains(cells.get(column)))
        && above.admit(line.cells(), followsGap);
  }

  private static boolean isRule(CsvLine line) {
    return line.cells().stream().anyMatch(cell -> cell.length() > 1)
        && line.cells().stream().allMatch(cell -> cell.isBlank() || RULE.matcher(cell).matches());
  }

  private boolean isHeaderAgain(CsvLine line) {
    List<String> cells = line.cells();
    if (cells.size() < 2 || !names.contains(cells.get(1))) {
      return false;
    }
    List<String> found = folded(cells);
    List<String> expected = folded(header.cells());
    if (found.equals(expected)) {
      return true;
    }
    if (found.size() == expected.size() && found.containsAll(expected)) {
      throw new InputException(
          file,
          line.number(),
          "the header is repeated with its columns in another order. Use one order throughout.");
    }
    return false;
  }

  private boolean namesTheKey(CsvLine line) {
    for (int column : keyColumns) {
      if (column >= line.cells().size()
          || !line.cells().get(column).equals(header.cells().get(column))) {
        return false;
      }
    }
    return true;
  }

  private boolean namesAnyColumn(CsvLine line) {
    return folded(line.cells()).stream().anyMatch(cell -> !cell.isEmpty() && names.contains(cell));
  }

  private static List<String> folded(List<String> cells) {
    return cells.stream()
        .map(cell -> MARKED_QUOTES.matcher(cell).replaceFirst("$1"))
        .map(cell -> Names.clean(cell).toLowerCase(Locale.ROOT))
        .toList();
  }
}
