package io.massmap.examples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class InputFilesTest {
  private static final String CSV = "id,name\n007,\"Zoë \"\"Z\"\"\nB\"\n7,\n";
  private static final String FIRST = "{\"id\": \"007\", \"name\": \"Zoë \\\"Z\\\"\\nB\"}";
  private static final String SECOND = "{\"id\": \"7\"}";
  private static final List<Row> ROWS =
      List.of(RowFactory.create("007", "Zoë \"Z\"\nB"), RowFactory.create("7", null));

  private final InputFiles files = new InputFiles();
  @TempDir Path folder;

  static Stream<Arguments> spellings() throws IOException {
    ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(gzipped)) {
      out.write(CSV.getBytes(UTF_8));
    }
    return Stream.of(
        text("plain", CSV),
        text("byte-order mark", "\uFEFF" + CSV),
        text("semicolons", CSV.replace(',', ';')),
        text("mixed line ends", CSV.replace("name\n", "name\r\n").replace("\"\n7", "\"\r7")),
        text("stray spaces", CSV.replace(",", " , ")),
        text("blank rows", "\n" + CSV + "  \n,\n"),
        text("JSON Lines", FIRST + "\n" + SECOND),
        text("JSON array", "[\n" + FIRST + ",\n" + SECOND + "\n]"),
        text("JSON objects over several lines", (FIRST + SECOND).replace("{", "{\n")),
        argumentSet("UTF-16 and tabs", ("\uFEFF" + CSV.replace(',', '\t')).getBytes(UTF_16LE)),
        argumentSet("UTF-16 JSON", (FIRST + SECOND).getBytes(UTF_16)),
        argumentSet("gzip", gzipped.toByteArray()));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheSameRows(byte[] content) throws IOException {
    Dataset<Row> rows = read(content);
    assertThat(rows.columns()).containsExactly("id", "name");
    assertThat(rows.collectAsList()).isEqualTo(ROWS);
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        argumentSet("empty", " \n", "is empty"),
        argumentSet("header only", "id,name\n", "has no rows"),
        argumentSet("short row", CSV + "8\n", "line 5: 1 fields"),
        argumentSet("title", "Customers\n" + CSV, "header must be the first line"),
        argumentSet("open quote", CSV + "8,\"a\n9,b\n", "line 5: a quoted field"),
        argumentSet("column twice", "id,ID\n1,2\n", "'ID' twice"),
        argumentSet("cut JSON", "[" + FIRST + ",\n" + SECOND, "line 2: not valid JSON"),
        argumentSet("JSON field twice", "{\"id\": 1, \"id\": 2}", "Duplicate field 'id'"),
        argumentSet("JSON of arrays", "[[1, 2]]", "must be a JSON object"),
        argumentSet("cut Parquet", "PAR1 and no more", "is not a Parquet file"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void mistakesNameTheFileAndTheCause(String content, String cause) {
    assertRefused(content.getBytes(UTF_8), cause);
  }

  @Test
  void anUnmarkedEncodingMustBeNamedAndLeavesUtf8Alone() throws IOException {
    assertRefused(CSV.getBytes(ISO_8859_1), "--encoding windows-1252");
    assertRefused("id\n1\n".getBytes(UTF_16LE), "--encoding UTF-16LE");
    files.encoding = ISO_8859_1;
    assertThat(read(CSV.getBytes(ISO_8859_1)).collectAsList()).isEqualTo(ROWS);
    assertThat(read(CSV.getBytes(UTF_8)).collectAsList()).isEqualTo(ROWS);
  }

  @Test
  void anAmbiguousDelimiterMustBeChosen() throws IOException {
    byte[] content = "id;price, net\n1;2,5\n".getBytes(UTF_8);
    assertRefused(content, "--delimiter");
    files.delimiter = ";";
    assertThat(read(content).collectAsList()).containsExactly(RowFactory.create("1", "2,5"));
    assertThat(read(CSV.getBytes(UTF_8)).collectAsList()).isEqualTo(ROWS);
  }

  @Test
  void otherQuoteStylesMustBeChosen() throws IOException {
    byte[] backslashes = CSV.replace("\"\"", "\\\"").getBytes(UTF_8);
    assertRefused(backslashes, "--quotes backslash");
    files.quotes = CsvFile.Quotes.BACKSLASH;
    assertThat(read(backslashes).collectAsList()).isEqualTo(ROWS);
    files.quotes = CsvFile.Quotes.NONE;
    assertThat(read("id\tname\n1\t\"A\" b\n".getBytes(UTF_8)).collectAsList())
        .containsExactly(RowFactory.create("1", "\"A\" b"));
  }

  @Test
  void jsonIntegersKeepTheirDigits() throws IOException {
    String number = "12345678901234567890123456789";
    assertThat(read(("{\"n\": " + number + "}").getBytes(UTF_8)).first().getDecimal(0))
        .isEqualTo(new BigDecimal(number));
  }

  @Test
  void aParquetFolderKeepsPartitionValuesAsTyped() throws IOException {
    Path table = folder.resolve("table [copy]");
    read(CSV.getBytes(UTF_8)).write().partitionBy("id").parquet(table.toString());
    assertThat(files.read(TestSpark.SESSION, table, folder).select("id", "name").collectAsList())
        .containsExactlyInAnyOrderElementsOf(ROWS);
  }

  private static Arguments text(String name, String content) {
    return argumentSet(name, content.getBytes(UTF_8));
  }

  private Dataset<Row> read(byte[] content) throws IOException {
    return files.read(TestSpark.SESSION, Files.write(folder.resolve("sample"), content), folder);
  }

  private void assertRefused(byte[] content, String cause) {
    assertThatThrownBy(() -> read(content))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("sample", cause);
  }
}
