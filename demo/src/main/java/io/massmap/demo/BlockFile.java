package io.massmap.demo;

import io.massmap.cli.internal.input.InputException;
import io.massmap.cli.internal.input.TextFile;
import io.netty.util.NetUtil;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Reads a user's file of address ranges or CIDR blocks. Those are published with and without a
 * header, so the first row that has a block shows where the columns are.
 */
final class BlockFile {
  private static final List<String> DELIMITERS = List.of(",", ";", "\t", "|", " ");

  /** A spreadsheet's error, such as {@code #REF!}, is none. */
  private static final Pattern COMMENT =
      Pattern.compile("(#(?![A-Z/0]+[!?]|N/A)|//|;).*", Pattern.DOTALL);

  private static final Pattern LIKE_AN_ADDRESS =
      Pattern.compile(
          "\\d+\\.\\d+\\.\\d+\\.\\d+.*|[0-9a-fA-F:]*::.*|[0-9.,]+E\\+\\d+|\\d[\\d., ]*");
  private static final int MAX_TITLE_LINES = 100;

  private final String name;
  private final @Nullable String countryColumn;
  private final Sink sink;
  private List<String> header = List.of();
  private @Nullable BlockColumns columns;
  private int width;

  /** A consumer of blocks, in the order of the file. */
  interface Sink {
    void accept(Block block, String country) throws IOException;
  }

  /**
   * Creates a reader for one file.
   *
   * @param countryColumn the country's column, by name or number from 1; null to detect it
   */
  BlockFile(String name, @Nullable String countryColumn, Sink sink) {
    this.name = name;
    this.countryColumn = countryColumn;
    this.sink = sink;
  }

  /** Reads delimited text. */
  void read(TextFile file) throws IOException {
    String delimiter = delimiterOf(file.start());
    try (BufferedReader text = file.open()) {
      long number = 1;
      for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
        if (!COMMENT.matcher(line.strip()).matches()) {
          String place = "line " + number;
          add(
              cells(line, delimiter)
                  .orElseThrow(
                      () -> refusal(place, "a quote is not closed. Put each block on one line.")),
              place);
        }
      }
    }
    finish();
  }

  /** Reads a file whose columns have names. */
  void read(Dataset<Row> rows) throws IOException {
    header = List.of(rows.columns());
    long number = 1;
    for (Iterator<Row> all = rows.toLocalIterator(); all.hasNext(); number++) {
      Row row = all.next();
      add(
          IntStream.range(0, row.size()).mapToObj(i -> textOf(row.get(i))).toList(),
          "row " + number);
    }
    finish();
  }

  private void add(List<String> row, String place) throws IOException {
    if (row.stream().allMatch(String::isEmpty) || row.equals(header)) {
      return;
    }
    if (columns == null && !BlockColumns.areIn(row)) {
      if (row.stream().anyMatch(LIKE_AN_ADDRESS.asMatchPredicate())) {
        throw notABlock(row, place);
      }
      header =
          row.size() >= header.size() && row.stream().anyMatch(cell -> cell.matches(".*\\p{L}.*"))
              ? row
              : header;
      return;
    }
    if (columns == null) {
      columns =
          BlockColumns.of(header.size() < row.size() - 1 ? List.of() : header, row, countryColumn);
      width = row.size();
      System.err.printf(
          "note: %s of %s is read as %s, %s.%n",
          place,
          name,
          columns.blockOf(row).orElseThrow(() -> notABlock(row, place)),
          columns.country() < 0
              ? "with no country"
              : "in the country '%s' of column %d. To choose another, give --country"
                  .formatted(cell(row, columns.country()), columns.country() + 1));
    }
    Block block = columns.blockOf(row).orElseThrow(() -> notABlock(row, place));
    if (block.first().compareTo(block.last()) > 0) {
      throw refusal(
          place, "the range " + block + " ends before it starts. Put the lower address first.");
    }
    if (row.size() > width && columns.country() == width - 1 && !cell(row, width).isEmpty()) {
      throw refusal(
          place,
          "expected %d fields as in the first row, found %d. Put quotes around a name that contains the delimiter."
              .formatted(width, row.size()));
    }
    sink.accept(block, columns.country() < 0 ? block.toString() : cell(row, columns.country()));
  }

  private void finish() {
    if (columns == null) {
      throw new InputException(
          name + " has no blocks. Expected lines such as 10.0.0.0/8,NL or 10.0.0.0,10.0.0.255,NL.");
    }
  }

  private InputException notABlock(List<String> row, String place) {
    return refusal(
        place,
        row
            + " has no block"
            + (columns == null ? "" : " in the same columns as the first row")
            + ". Write one as 10.0.0.0/8, or as two addresses or whole numbers. In delimited text, # starts a comment line.");
  }

  private InputException refusal(String place, String problem) {
    return new InputException(name + ", " + place + ": " + problem);
  }

  /** The one that cuts the first line with a block into the most fields. A space comes last. */
  private static String delimiterOf(String start) {
    for (String line :
        start
            .lines()
            .filter(text -> !COMMENT.matcher(text.strip()).matches())
            .limit(MAX_TITLE_LINES)
            .toList()) {
      Optional<String> best =
          DELIMITERS.stream()
              .filter(delimiter -> cells(line, delimiter).filter(BlockColumns::areIn).isPresent())
              .max(
                  Comparator.comparingInt(
                      delimiter ->
                          delimiter.equals(" ") ? 0 : cells(line, delimiter).orElseThrow().size()));
      if (best.isPresent()) {
        return best.get();
      }
    }
    return ",";
  }

  private static Optional<List<String>> cells(String line, String delimiter) {
    String text =
        delimiter.equals(" ")
            ? line.strip().replaceAll("\\s+-\\s+", "-").replaceAll("\\s+", " ")
            : line;
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(!delimiter.isBlank())
            .build();
    try (CSVParser parser = format.parse(new StringReader(text))) {
      return Optional.of(
          parser.stream()
              .flatMap(CSVRecord::stream)
              .map(cell -> cell.replace('\u00a0', ' ').strip())
              .toList());
    } catch (IOException | UncheckedIOException e) {
      return Optional.empty();
    }
  }

  private static String cell(List<String> row, int column) {
    return column < row.size() ? row.get(column) : "";
  }

  private static String textOf(@Nullable Object value) {
    if (value instanceof byte[] bytes && (bytes.length == 4 || bytes.length == 16)) {
      return NetUtil.bytesToIpAddress(bytes);
    }
    if (value instanceof scala.collection.Iterable<?> || value instanceof Row) {
      return "...";
    }
    return value instanceof BigDecimal number
        ? number.toPlainString()
        : Objects.toString(value, "").strip();
  }
}
