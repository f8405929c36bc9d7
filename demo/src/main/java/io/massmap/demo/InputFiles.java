package io.massmap.demo;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.massmap.cli.internal.input.ColumnType;
import io.massmap.cli.internal.input.Decompressed;
import io.massmap.cli.internal.input.InputException;
import io.massmap.cli.internal.input.RowFile;
import io.massmap.cli.internal.input.TextOptions;
import io.massmap.cli.internal.input.ValueText;
import io.massmap.cli.internal.parquet.ParquetRows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/**
 * Reads a user's file, telling Parquet from text by its content. Text goes through the command
 * line's reader, since Spark's own guesses its way past broken quotes and bad bytes. So does
 * Parquet that Spark refuses.
 */
final class InputFiles {
  @Mixin TextOptions text = new TextOptions();

  /** The rows are valid for as long as {@code scratch} exists. */
  Dataset<Row> read(SparkSession spark, Path path, List<String> key, Path scratch)
      throws IOException {
    try (Decompressed content = Decompressed.of(path.toString(), readable(path))) {
      if (!content.isParquet()) {
        return throughJson(spark, text.rows(content, key, InputFiles::note, share -> {}), scratch);
      }
      text.noteUnused(content.name(), InputFiles::note);
      Dataset<Row> direct = content.isTemporary() ? null : parquetBySpark(spark, path);
      return direct != null ? direct : throughJson(spark, new ParquetRows(content, key), scratch);
    }
  }

  /** Returns a file or a folder that can be read more than once. */
  static Path readable(Path path) {
    if (!Files.isReadable(path)) {
      throw new InputException(
          path + (Files.exists(path) ? " is not readable." : " was not found."));
    }
    if (!Files.isDirectory(path) && !Files.isRegularFile(path)) {
      throw new InputException(path + " is a pipe or a device. Save it to a file first.");
    }
    return path;
  }

  /** Spark gets a schema, since the one that it infers makes a double of a number of any length. */
  private static Dataset<Row> throughJson(SparkSession spark, RowFile file, Path scratch)
      throws IOException {
    ColumnType type = file.rowType(share -> {});
    Path lines = Files.createTempFile(scratch, "input", ".jsonl");
    try (JsonGenerator json = new JsonFactory().createGenerator(Files.newBufferedWriter(lines))) {
      file.read(
          row -> {
            ValueText.write(type.conformFields(row.fields()), json);
            json.writeRaw('\n');
          },
          InputFiles::note,
          share -> {});
    }
    if (Files.size(lines) == 0) {
      throw new InputException(file.name() + " has no rows.");
    }
    return spark
        .read()
        .option("mode", "FAILFAST")
        .schema((StructType) DataType.fromJson(ValueText.of(type.notation())))
        .json(literal(lines));
  }

  /** Returns null if Spark lacks one of the file's types, such as nanoseconds, or its codec. */
  private static @Nullable Dataset<Row> parquetBySpark(SparkSession spark, Path path) {
    // A partition folder named id=007 must not turn into the number 7.
    spark.conf().set("spark.sql.sources.partitionColumnTypeInference.enabled", false);
    try {
      Dataset<Row> rows = spark.read().option("mergeSchema", true).parquet(literal(path));
      rows.takeAsList(1);
      return rows;
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      return null;
    }
  }

  private static void note(String message) {
    System.err.println("note: " + message);
  }

  /** Spark takes every path that it reads for a glob. */
  static String literal(Path path) {
    return path.toAbsolutePath().toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
  }
}
