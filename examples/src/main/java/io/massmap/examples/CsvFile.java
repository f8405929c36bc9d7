package io.massmap.examples;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites delimited text as JSON Lines. Spark's own CSV reader guesses its way past broken quotes,
 * and takes one kind of line end per file; this one stops and names the line.
 *
 * <p>Every column is text, so that 007 stays 007. An empty field is null.
 */
final class CsvFile {
  /** How a quote is written inside a quoted field; with NONE, quotes are ordinary characters. */
  enum Quotes {
    DOUBLED,
    BACKSLASH,
    NONE
  }

  private CsvFile() {}

  static StructType toJsonLines(TextFile file, @Nullable String delimiter, Quotes quotes, Path to)
      throws IOException {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter(file, delimiter))
            .setIgnoreSurroundingSpaces(true)
            .setQuote(quotes == Quotes.NONE ? null : Character.valueOf('"'))
            .setEscape(quotes == Quotes.BACKSLASH ? Character.valueOf('\\') : null)
            .build();
    List<String> names = List.of();
    long line = 1;
    try (CSVParser parser = format.parse(file.open());
        JsonGenerator json = new JsonFactory().createGenerator(Files.newBufferedWriter(to))) {
      for (Iterator<CSVRecord> records = parser.iterator();
          records.hasNext();
          line = parser.getCurrentLineNumber() + 1) {
        List<String> fields = records.next().toList();
        if (fields.stream().allMatch(String::isEmpty)) {
          continue;
        }
        if (names.isEmpty()) {
          names = names(file, fields);
        } else if (fields.size() == names.size()) {
          write(names, fields, json);
        } else {
          throw new InputException(
              ("%s, line %d: %d fields, but the header %s has %d. The header must be the first"
                      + " line; if it is, check --delimiter and --quotes.")
                  .formatted(file.path(), line, fields.size(), names, names.size()));
        }
      }
    } catch (UncheckedIOException e) {
      throw new InputException(
          ("%s, line %d: a quoted field does not end properly. If quotes inside are written \\\","
                  + " use --quotes backslash; if quotes are plain text, --quotes none.")
              .formatted(file.path(), line));
    }
    StructType schema = new StructType();
    for (String name : names) {
      schema = schema.add(name, DataTypes.StringType);
    }
    return schema;
  }

  /** The choice yields to a header that plainly has another, as two files need not be alike. */
  private static String delimiter(TextFile file, @Nullable String choice) throws IOException {
    String header = file.firstLine().replaceAll("\"[^\"]*\"", "");
    List<String> found = Stream.of(",", ";", "\t", "|").filter(header::contains).toList();
    String chosen = "tab".equals(choice) || "\\t".equals(choice) ? "\t" : choice;
    if (chosen != null && (found.size() != 1 || header.contains(chosen))) {
      return chosen;
    }
    if (found.size() > 1) {
      throw new InputException(
          "%s: the header could be split at any of '%s'. Choose one with --delimiter."
              .formatted(file.path(), String.join("' '", found).replace("\t", "tab")));
    }
    return found.isEmpty() ? "," : found.get(0);
  }

  private static List<String> names(TextFile file, List<String> header) {
    List<String> names = new ArrayList<>();
    for (String field : header) {
      String name = field.isBlank() ? "_c" + names.size() : field.strip();
      if (names.stream().anyMatch(name::equalsIgnoreCase)) {
        throw new InputException(
            "%s: the first line must name each column once, but has '%s' twice."
                .formatted(file.path(), name));
      }
      names.add(name);
    }
    return names;
  }

  private static void write(List<String> names, List<String> fields, JsonGenerator json)
      throws IOException {
    json.writeStartObject();
    for (int i = 0; i < names.size(); i++) {
      if (!fields.get(i).isEmpty()) {
        json.writeStringField(names.get(i), fields.get(i));
      }
    }
    json.writeEndObject();
    json.writeRaw('\n');
  }
}
