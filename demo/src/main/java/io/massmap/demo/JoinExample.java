package io.massmap.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The command line of {@code examples/run}. The job itself is {@link JoinComparison}. */
@Command(
    name = "examples/run",
    sortOptions = false,
    usageHelpWidth = 100,
    customSynopsis = {
      "examples/run [--scale N]",
      "       examples/run --table FILE [--probe FILE] --key COLUMNS [OPTION]...",
      "       examples/run countries [--blocks FILE] [ADDRESS]...",
      "       examples/run keys|ranges|embeddings|stream|service"
    },
    description = {
      "",
      "Exports a table as massmap and joins against it by lookup. Prints some rows, the plan, and"
          + " the time beside Spark's own join over Parquet, having checked that the two agree."
          + " Without files, it joins TPC-H line items against their orders.",
      ""
    },
    footer = {
      "",
      "A file is Parquet (or a folder of it), JSON, JSON Lines, or CSV or TSV with a header. It"
          + " may be compressed, or be an archive of one file. CSV columns are read as text, without"
          + " the spaces around unquoted fields, and an empty field is null. No digit is lost: JSON"
          + " numbers are bigint, double, decimal or else text, and a timestamp is text if it has"
          + " digits beyond microseconds.",
      "",
      "JAVA_OPTS is passed to the JVM, as in JAVA_OPTS='-Xmx8g -Dspark.master=local[4]'.",
      "Exit status: 0 if the joins agree, 3 if they differ, 2 for bad flags, 1 for other errors."
    })
public final class JoinExample implements Callable<Integer> {
  private static final double DEFAULT_SCALE = 0.25;
  private static final int JOINS_DIFFER = 3;

  @Option(
      names = "--scale",
      paramLabel = "N",
      description = "TPC-H scale; 1 is 1.5 million orders. Default: " + DEFAULT_SCALE + ".")
  @Nullable Double scale;

  @Option(names = "--table", paramLabel = "FILE", description = "The table to export.")
  @Nullable Path table;

  @Option(
      names = "--probe",
      paramLabel = "FILE",
      description = "The rows to join against it. Default: the table's own.")
  @Nullable Path probe;

  @Option(
      names = "--key",
      paramLabel = "COLUMNS",
      description = "The table's key columns, comma-separated.")
  @Nullable String key;

  @Option(
      names = "--probe-key",
      paramLabel = "COLUMNS",
      description = "The probe file's key columns, if their names differ.")
  @Nullable String probeKey;

  @Option(
      names = "--key-type",
      paramLabel = "TYPE",
      description = "Compare keys as this SQL type, such as string or bigint. One per key column.")
  @Nullable List<DataType> keyTypes;

  @Option(
      names = "--on-duplicate",
      paramLabel = "POLICY",
      description = "fail (default), keep, or latest with --option orderBy=COLUMN.")
  @Nullable String onDuplicate;

  @Option(
      names = "--option",
      paramLabel = "NAME=VALUE",
      description = "Any write option, such as parts=8 or onNullKey=drop. Repeatable.")
  Map<String, String> options = new LinkedHashMap<>();

  @Option(
      names = "--output",
      paramLabel = "FOLDER",
      description = "Keep the exported table in this new folder.")
  @Nullable Path output;

  @Mixin InputFiles files = new InputFiles();

  @Option(names = "--spark-3.5", description = "Build for and run on Spark 3.5, not Spark 4.")
  boolean readByTheScript;

  @Option(names = "--verbose", description = "Show Spark's log, and stack traces.")
  boolean verbose;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this text.")
  boolean help;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec
  CommandSpec spec;

  private JoinExample() {}

  public static void main(String[] args) {
    JoinExample example = new JoinExample();
    System.exit(
        new CommandLine(example)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .registerConverter(DataType.class, JoinExample::sqlType)
            .setParameterExceptionHandler(
                (e, unused) -> {
                  System.err.println("error: " + e.getMessage() + "\nSee examples/run --help.");
                  return CommandLine.ExitCode.USAGE;
                })
            .setExecutionExceptionHandler((e, command, flags) -> example.report(e))
            .execute(args));
  }

  @Override
  public Integer call() throws IOException {
    checkFlags();
    Map<String, String> writeOptions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    writeOptions.putAll(options);
    if (onDuplicate != null) {
      writeOptions.put("onDuplicate", onDuplicate);
    }
    // examples/run gives the JVM a temporary folder of its own, and removes it.
    Path scratch = Files.createTempDirectory("join");
    Path location = output == null ? scratch.resolve("massmap") : output.toAbsolutePath();
    try (SparkSession spark = startSpark()) {
      JoinComparison comparison = new JoinComparison(spark, scratch, System.out);
      Sides sides = sides(spark, scratch);
      return comparison.run(sides, location.toString(), writeOptions) ? 0 : JOINS_DIFFER;
    }
  }

  private void checkFlags() {
    if (table == null && (probe != null || key != null || probeKey != null || keyTypes != null)) {
      throw badFlags("--table is missing.");
    }
    if (table != null && (key == null || key.isBlank())) {
      throw badFlags("--key is missing: name the column to join on.");
    }
    if (scale != null && table != null) {
      throw badFlags("--scale is for TPC-H, and cannot be used with --table.");
    }
    if (scale != null && !(scale >= 0.001 && scale <= 100_000)) {
      throw badFlags("--scale must be from 0.001 to 100000.");
    }
    if (output != null && Files.exists(output)) {
      throw badFlags(output + " already exists. Remove it, or give --output a new folder.");
    }
    if (options.keySet().stream().anyMatch("key"::equalsIgnoreCase)) {
      throw badFlags("Give the key with --key, not with --option.");
    }
  }

  private SparkSession startSpark() {
    SparkSession spark = SparkSession.builder().appName("massmap example").getOrCreate();
    if (verbose) {
      spark.sparkContext().setLogLevel("INFO");
    }
    // The default of 200 suits a cluster, and would slow Spark's own join on one machine.
    spark
        .conf()
        .set("spark.sql.shuffle.partitions", 4L * spark.sparkContext().defaultParallelism());
    // A user's dates may be older than Spark will copy to Parquet without being told how.
    spark.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED");
    spark.conf().set("spark.sql.parquet.int96RebaseModeInWrite", "CORRECTED");
    return spark;
  }

  private Sides sides(SparkSession spark, Path scratch) throws IOException {
    if (table == null || key == null) {
      double size = scale == null ? DEFAULT_SCALE : scale;
      System.out.println("Generating TPC-H at scale " + size + " on Spark " + spark.version());
      return new Sides(
          new Side("orders", Tpch.orders(spark, size), List.of("o_orderkey")),
          new Side("lineitem", Tpch.lineItems(spark, size), List.of("l_orderkey")));
    }
    Side tableSide =
        Side.of(
            table.toString(), files.read(spark, table, names(key), scratch), names(key), "--key");
    Side probeSide =
        Side.of(
            probe == null ? tableSide.name() : probe.toString(),
            probe == null
                ? tableSide.rows()
                : files.read(spark, probe, names(probeKey == null ? key : probeKey), scratch),
            names(probeKey == null ? key : probeKey),
            "--probe-key");
    return new Sides(tableSide, probeSide).withComparableKeys(keyTypes);
  }

  private int report(Exception failure) {
    if (verbose) {
      failure.printStackTrace(System.err);
    }
    String reason = Failures.reason(failure);
    System.err.println("error: " + reason);
    if (reason.contains("onDuplicate") || reason.contains("onNullKey")) {
      System.err.println("Pass write options as --option NAME=VALUE.");
    }
    return CommandLine.ExitCode.SOFTWARE;
  }

  private CommandLine.ParameterException badFlags(String message) {
    return new CommandLine.ParameterException(spec.commandLine(), message);
  }

  private static List<String> names(String commaSeparated) {
    return List.of(commaSeparated.split(",", -1));
  }

  private static DataType sqlType(String name) {
    try {
      return DataType.fromDDL(name);
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      throw new CommandLine.TypeConversionException(
          "expected an SQL type such as string, bigint, date or decimal(10,2), found '"
              + name
              + "'");
    }
  }
}
