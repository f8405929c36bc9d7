package io.massmap.cli.internal.input;

import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The flags that settle what a text file leaves open. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class TextOptions {
  /** Stricter than a bracket alone, which also starts a CSV header such as {@code [id],[name]}. */
  private static final Pattern JSON_START =
      Pattern.compile("\\s*(\\{|\\[\\s*($|[\\[\\]{\"]|\\d+,))");

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = CharsetName.class,
      description = "Encoding of text that is not UTF-8 and has no byte-order mark.")
  @Nullable Charset encoding;

  @Option(
      names = "--force-encoding",
      description = "Use --encoding even for text that is valid UTF-8.")
  boolean forceEncoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "Field separator, if it is not detected from the header: ';', tab, ...")
  @Nullable String delimiter;

  @Option(
      names = "--quotes",
      paramLabel = "STYLE",
      description = "Quotes inside CSV fields: doubled (default), backslash or none.")
  @Nullable Quotes quotes;

  @Option(
      names = "--header-line",
      paramLabel = "N",
      description = "The line number of the CSV header, if it is not detected.")
  @Nullable Integer headerLine;

  @Option(
      names = "--skip-last",
      paramLabel = "N",
      description = "Skip the last N rows of a CSV file, such as totals.")
  @Nullable Integer skipLast;

  @Option(
      names = "--short-rows",
      description = "Treat missing fields at the end of a CSV row as empty.")
  boolean shortRows;

  @Option(
      names = "--keep-lookalikes",
      description = "Keep CSV rows that look like a header, or like a line of dashes under one.")
  boolean keepLookalikes;

  @Option(
      names = "--records",
      paramLabel = "MEMBER",
      description = "The JSON array that holds the rows, such as data or result.items.")
  @Nullable String records;

  /** How a quote is written inside a quoted field; with NONE, quotes are ordinary characters. */
  public enum Quotes {
    DOUBLED,
    BACKSLASH,
    NONE
  }

  static final class CharsetName implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String name) {
      try {
        return Charset.forName(name);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            "expected an encoding such as windows-1252, GBK or UTF-16LE, found '" + name + "'.");
      }
    }
  }

  /**
   * Returns a file as text.
   *
   * @param notes is told if it is not read in the encoding that was named
   * @param progress is told what share of the file has been checked
   */
  public TextFile open(Decompressed content, Consumer<String> notes, DoubleConsumer progress)
      throws IOException {
    if (forceEncoding && encoding == null) {
      throw new ParameterException(command.commandLine(), "--force-encoding needs --encoding.");
    }
    if ((skipLast != null && skipLast < 0) || (headerLine != null && headerLine < 1)) {
      throw new ParameterException(
          command.commandLine(), "--header-line must be at least 1, and --skip-last at least 0.");
    }
    if (delimiter != null && delimiter.matches("(?s)|\\\\|.*[\"\r\n].*")) {
      throw new ParameterException(
          command.commandLine(),
          "--delimiter cannot be empty, a backslash, a quote or a line break.");
    }
    TextFile file = TextFile.of(content.name(), content.path(), encoding, forceEncoding, progress);
    if (encoding != null && !encoding.equals(file.charset()) && file.isUnmarkedBeyondAscii()) {
      notes.accept(
          "%s is valid UTF-8, and is read as UTF-8. If it really is %s, add --force-encoding."
              .formatted(file.name(), encoding));
    }
    return file;
  }

  public static boolean isJson(TextFile file) throws IOException {
    return JSON_START.matcher(file.start()).lookingAt();
  }

  /**
   * Returns the rows of CSV, TSV or JSON.
   *
   * @param key columns that the file must have
   * @param progress follows the passes that check the encoding and find the rows of JSON
   */
  public RowFile rows(
      Decompressed content, List<String> key, Consumer<String> notes, DoubleConsumer progress)
      throws IOException {
    TextFile file = open(content, notes, progress);
    if (!isJson(file)) {
      if (records != null) {
        notes.accept(file.name() + " is not JSON, so --records has no effect.");
      }
      return new CsvFile(file, CsvHeader.find(file, key, this), this);
    }
    if (skipLast != null || headerLine != null) {
      notes.accept(file.name() + " is JSON, so --skip-last and --header-line have no effect.");
    }
    return new JsonRows(
        file, key, records != null ? records : JsonWrapper.findRows(file, key, notes).orElse(null));
  }

  public boolean namesRecords() {
    return records != null;
  }

  /** Says so if flags were given for a file that is not text. */
  public void noteUnused(String name, Consumer<String> notes) {
    if (Stream.of(encoding, delimiter, quotes, headerLine, skipLast, records)
        .anyMatch(Objects::nonNull)) {
      notes.accept(name + " is Parquet, so the flags for text have no effect.");
    }
  }

  CSVParser parse(Reader text, String separator) throws IOException {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(separator)
        .setIgnoreSurroundingSpaces(true)
        .setQuote(quotes == Quotes.NONE ? null : Character.valueOf('"'))
        .build()
        .parse(quotes == Quotes.BACKSLASH ? new BackslashQuotes(text, separator) : text);
  }

  Optional<String> chosenDelimiter() {
    return Optional.ofNullable(
        "tab".equalsIgnoreCase(delimiter) || "\\t".equals(delimiter) ? "\t" : delimiter);
  }
}
