package io.massmap.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Reads a user's file, telling Parquet, JSON and delimited text apart by their content. */
final class InputFiles {
  /** Stricter than a bracket alone, which also starts a CSV header such as {@code [id],[name]}. */
  private static final Pattern JSON_START = Pattern.compile("\\{|\\[\\s*($|[\\[\\]{\"\\d])");

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Encoding of text that is not UTF-8 and has no byte-order mark.")
  @Nullable Charset encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "Field separator, if the header does not show it: ';', tab, ...")
  @Nullable String delimiter;

  @Option(
      names = "--quotes",
      paramLabel = "STYLE",
      description = "Quotes inside CSV fields: doubled (default), backslash or none.")
  CsvFile.Quotes quotes = CsvFile.Quotes.DOUBLED;

  /** The rows are valid for as long as {@code scratch} exists. */
  Dataset<Row> read(SparkSession spark, Path path, Path scratch) throws IOException {
    if (!Files.isReadable(path)) {
      throw new InputException(
          path + (Files.exists(path) ? " is not readable." : " was not found."));
    }
    if (Files.isDirectory(path) || isParquet(path)) {
      return parquet(spark, path);
    }
    TextFile text = TextFile.of(path, encoding);
    Path lines = Files.createTempFile(scratch, "input", ".jsonl");
    DataFrameReader reader = spark.read().option("mode", "FAILFAST");
    if (JSON_START.matcher(text.firstLine()).lookingAt()) {
      JsonFile.toJsonLines(text, lines);
    } else {
      reader = reader.schema(CsvFile.toJsonLines(text, delimiter, quotes, lines));
    }
    if (Files.size(lines) == 0) {
      throw new InputException(path + " has no rows.");
    }
    return reader.json(literal(lines));
  }

  private static boolean isParquet(Path path) throws IOException {
    if (!Files.isRegularFile(path)) {
      throw new InputException(path + " is a pipe or a device. Save it to a file first.");
    }
    try (InputStream in = Files.newInputStream(path)) {
      return new String(in.readNBytes(4), US_ASCII).equals("PAR1");
    }
  }

  private static Dataset<Row> parquet(SparkSession spark, Path path) {
    // A partition folder named id=007 must not turn into the number 7.
    spark.conf().set("spark.sql.sources.partitionColumnTypeInference.enabled", false);
    try {
      return spark.read().option("mergeSchema", true).parquet(literal(path));
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new InputException(
          "%s is not a Parquet file or a folder of them: %s".formatted(path, Failures.reason(e)));
    }
  }

  /** Spark takes every path that it reads for a glob. */
  private static String literal(Path path) {
    return path.toAbsolutePath().toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
  }
}
