package io.massmap.demo;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import io.massmap.cli.internal.input.Decompressed;
import io.massmap.cli.internal.input.InputException;
import io.massmap.cli.internal.input.TextFile;
import io.massmap.cli.internal.input.TextOptions;
import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Finds the country of each IP address, by a range join against a table of blocks. */
@Command(
    name = "examples/run countries",
    sortOptions = false,
    usageHelpWidth = 100,
    description = {
      "",
      "Exports address blocks as a range table, and joins addresses against it. Where blocks nest, the narrowest wins.",
      ""
    },
    footer = {
      "",
      "The file of blocks is CSV, TSV, JSON or Parquet, with or without a header, and may be compressed. A row has a CIDR block, an address and its netmask, or the first and the last address of a range, in IPv4 or IPv6, written out or as numbers. Lines that start with # are skipped. Tor's geoip files have this form."
    })
public final class CountryLookup implements Callable<Integer> {
  /** Networks that are reserved for documentation, and codes that no country has. */
  private static final String SAMPLE =
      "192.0.2.0/24,XA\n192.0.2.128/25,XB\n198.51.100.0/24,XC\n2001:db8::/32,XD\n";

  private static final List<String> SAMPLE_ADDRESSES =
      List.of("192.0.2.7", "192.0.2.200", "2001:db8::1", "203.0.113.1");

  /** No version number, as in {@code Chrome/120.0.0.0}, and no bare {@code ::}. */
  private static final Pattern LIKE_AN_ADDRESS =
      Pattern.compile(
          "(?<![\\w.]|\\w/)\\d+(\\.\\d+){3}(?!\\w|\\.\\d)|(?<![\\w:])(?=:*\\p{XDigit})(\\p{XDigit}*:){2,}[\\p{XDigit}.]*(?![\\w:])");

  @Option(
      names = {"--blocks", "--ranges"},
      paramLabel = "FILE",
      description = "Ranges or CIDR blocks, each with its country. Default: a few made-up ones.")
  @Nullable Path blocks;

  @Option(
      names = "--country",
      paramLabel = "COLUMN",
      description = "The country's column, by name or number from 1, if it is not detected.")
  @Nullable String country;

  @Option(
      names = "--addresses",
      paramLabel = "FILE",
      description = "Text, such as a log. The first address of each line is counted by country.")
  @Nullable Path log;

  @Parameters(paramLabel = "ADDRESS", description = "Addresses to look up and print.")
  List<String> addresses = List.of();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Encoding of text that is not UTF-8 and has no byte-order mark.")
  @Nullable Charset encoding;

  @Option(
      names = "--records",
      paramLabel = "MEMBER",
      description = "The JSON array that holds the blocks, such as prefixes.")
  @Nullable String records;

  @Option(names = "--spark-3.5", description = "Build for and run on Spark 3.5, not Spark 4.")
  boolean readByTheScript;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this text.")
  boolean help;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new CountryLookup())
            .setExecutionExceptionHandler(
                (e, command, flags) -> {
                  System.err.println("error: " + Failures.reason(e));
                  return CommandLine.ExitCode.SOFTWARE;
                })
            .execute(args));
  }

  @Override
  public Integer call() throws IOException {
    // examples/run gives the JVM a temporary folder of its own, and removes it.
    Path scratch = Files.createTempDirectory("countries");
    try (SparkSession spark =
        SparkSession.builder()
            .appName("countries")
            .config("spark.sql.shuffle.partitions", 8)
            .getOrCreate()) {
      Dataset<Row> table = export(readBlocks(spark, scratch), scratch.resolve("table").toString());
      System.out.printf("Exported %,d blocks%n", table.count());
      Dataset<Row> located = locate(readAddresses(spark, table, scratch), table);
      if (log == null) {
        located
            .orderBy("line")
            .select("address", "country", "block")
            .show(Integer.MAX_VALUE - 1, false);
      } else {
        located
            .groupBy("country")
            .count()
            .orderBy(col("count").desc(), col("country"))
            .show(300, false);
      }
      located
          .queryExecution()
          .executedPlan()
          .toString()
          .lines()
          .filter(line -> line.contains("Join"))
          .forEach(line -> System.out.println(line.strip()));
    }
    return CommandLine.ExitCode.OK;
  }

  /** Nested blocks may start at one address, so the table keeps rows with the same start. */
  private static Dataset<Row> export(Dataset<Row> rows, String path) {
    rows.write()
        .format("massmap")
        .option("range", "lo,hi")
        .option("onDuplicate", "keep")
        .save(path);
    return rows.sparkSession().read().format("massmap").load(path);
  }

  /** Of blocks of one size, the first in the file wins. */
  static Dataset<Row> locate(Dataset<Row> rows, Dataset<Row> table) {
    return rows.join(table, expr("ip BETWEEN lo AND hi"), "left")
        .groupBy("line", "address")
        .agg(expr("min_by(struct(country, block), struct(size, position))").as("narrowest"))
        .select("line", "address", "narrowest.*");
  }

  Dataset<Row> readBlocks(SparkSession spark, Path scratch) throws IOException {
    Path file =
        blocks != null
            ? InputFiles.readable(blocks)
            : Files.writeString(scratch.resolve("sample.csv"), SAMPLE);
    try (RowSpool rows =
            new RowSpool(
                scratch,
                "lo BINARY, hi BINARY, size DOUBLE, position BIGINT, country STRING, block STRING");
        Decompressed content = Decompressed.of(file.toString(), file)) {
      BlockFile reader =
          new BlockFile(
              file.toString(),
              country,
              (block, name) ->
                  rows.add(
                      Block.bytesOf(block.first()),
                      Block.bytesOf(block.last()),
                      block.size(),
                      rows.count(),
                      name,
                      block.toString()));
      TextFile text =
          content.isParquet() ? null : TextFile.of(content.name(), content.path(), encoding, false);
      if (text == null || TextOptions.isJson(text)) {
        InputFiles files =
            records == null
                ? new InputFiles()
                : CommandLine.populateCommand(new InputFiles(), "--records=" + records);
        reader.read(files.read(spark, file, List.of(), scratch));
      } else {
        reader.read(text);
      }
      return rows.read(spark);
    }
  }

  /** With nothing to look up, it uses the ends of the first few blocks. */
  private Dataset<Row> readAddresses(SparkSession spark, Dataset<Row> table, Path scratch)
      throws IOException {
    List<String> given =
        !addresses.isEmpty() || log != null
            ? addresses
            : blocks == null
                ? SAMPLE_ADDRESSES
                : table.orderBy("position").select("hi").takeAsList(10).stream()
                    .map(row -> Block.textOf(new BigInteger(1, row.<byte[]>getAs(0))))
                    .toList();
    try (RowSpool rows = new RowSpool(scratch, "line BIGINT, address STRING, ip BINARY")) {
      for (String address : given) {
        rows.add(
            rows.count(),
            address,
            Block.bytesOf(
                Block.address(address)
                    .orElseThrow(
                        () ->
                            new InputException(
                                "Expected an IP address, found '"
                                    + address
                                    + "'. A file goes after --blocks or --addresses."))));
      }
      if (log != null) {
        readLog(InputFiles.readable(log), rows);
      }
      return rows.read(spark);
    }
  }

  private void readLog(Path file, RowSpool rows) throws IOException {
    long without = 0;
    try (Decompressed content = Decompressed.of(file.toString(), file);
        BufferedReader text =
            TextFile.of(
                    content.name(),
                    content.path(),
                    Objects.requireNonNullElse(encoding, StandardCharsets.ISO_8859_1),
                    false)
                .open()) {
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        Optional<BigInteger> address =
            LIKE_AN_ADDRESS
                .matcher(line)
                .results()
                .flatMap(word -> Block.address(word.group()).stream())
                .findFirst();
        if (address.isPresent()) {
          rows.add(rows.count(), Block.textOf(address.get()), Block.bytesOf(address.get()));
        } else if (!line.isBlank()) {
          without++;
        }
      }
    }
    if (without > 0) {
      System.err.printf("note: %,d lines of %s have no address.%n", without, file);
    }
  }
}
