package io.massmap.cli;

import io.massmap.cli.internal.convert.EntrySource;
import io.massmap.cli.internal.convert.JsonPairs;
import io.massmap.cli.internal.convert.KeyedRows;
import io.massmap.cli.internal.input.Decompressed;
import io.massmap.cli.internal.input.InputException;
import io.massmap.cli.internal.input.RowFile;
import io.massmap.cli.internal.input.TextFile;
import io.massmap.cli.internal.input.TextOptions;
import io.massmap.cli.internal.parquet.ParquetRows;
import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.msgpack.JsonText;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.DuplicateKeysException;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.part.rowwise.MassMapBuilder;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.store.ResolvedPath;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "convert",
    description = "Converts JSON, JSON Lines, CSV, TSV or Parquet to a massmap file.",
    footer = {
      "",
      "Examples:",
      "  massmap convert -i pairs.json -o pairs.massmap",
      "  massmap convert -i customers.csv -o customers.massmap --key id",
      "  massmap convert -i oui.csv -o oui.massmap --key Assignment --on-duplicate first",
      "  massmap convert -i orders.parquet -o orders.massmap --key id --columns",
      "",
      "Without --key, the input is a JSON object or an array of pairs, as for the Rust tool. With --key,",
      "each key is stored as text, and its value is an object of the other columns.",
      "Input may be compressed by gzip, bzip2, xz or zstd, or be a zip or tar archive of one file."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ConvertCommand extends WritingCommand {
  private static final long MEMORY_BUDGET =
      Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 4);
  private static final int MAX_LINES_SHOWN = 5;

  @Option(
      names = {"-i", "--input"},
      required = true,
      paramLabel = "FILE",
      order = -2,
      description = "The file to read, or a folder of Parquet; - for standard input.")
  private String input;

  @Option(
      names = "--key",
      split = ",",
      paramLabel = "COLUMN",
      description = "The key columns, comma-separated.")
  private List<String> key = List.of();

  @Option(
      names = "--on-duplicate",
      paramLabel = "POLICY",
      description =
          "fail, keep, first or last. Default: fail with --key, last for a JSON object, otherwise keep.")
  private @Nullable OnDuplicateKey onDuplicate;

  @Option(
      names = "--on-null-key",
      paramLabel = "POLICY",
      description = "For a row with an empty key: fail (default) or drop.")
  private OnNullKey onNullKey = OnNullKey.FAIL;

  @Option(
      names = "--keep-case",
      description = "Keep the letter case of CSV column names, which otherwise become lower case.")
  private boolean keepsCase;

  @Option(
      names = "--columns",
      description =
          "Store the schema, so that Spark reads typed columns instead of a key and JSON text.")
  private boolean recordsColumns;

  @Mixin private TextOptions text = new TextOptions();

  @Option(
      names = "--hash-seed",
      paramLabel = "SEED",
      description = "An unsigned 64-bit number. Default: 0.")
  private BigInteger hashSeed = BigInteger.ZERO;

  @Option(
      names = "--bucket-count",
      paramLabel = "COUNT",
      description = "The number of hash buckets. Default: 65536.")
  private long buckets = 1 << 16;

  private enum OnDuplicateKey {
    FAIL,
    KEEP,
    FIRST,
    LAST
  }

  private enum OnNullKey {
    FAIL,
    DROP
  }

  @Override
  int run(Terminal terminal) throws IOException {
    if (key.stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).distinct().count()
        < key.size()) {
      throw badFlags("--key names a column twice.");
    }
    if (key.isEmpty() && (recordsColumns || text.namesRecords())) {
      throw badFlags("--columns and --records require --key.");
    }
    if (hashSeed.signum() < 0
        || hashSeed.bitLength() > Long.SIZE
        || buckets < 1
        || buckets > BuildOptions.MAX_BUCKETS) {
      throw badFlags(
          "--hash-seed must be from 0 to 2^64 - 1, and --bucket-count from 1 to "
              + BuildOptions.MAX_BUCKETS
              + ".");
    }
    ResolvedPath output = output();
    if (!input.equals("-") && realPath(locate(input)).toString().equals(output.toString())) {
      throw badFlags("the output would replace the input. Give --output another name.");
    }
    String name = input.equals("-") ? TextFile.STANDARD_INPUT : input;
    try (LocalInput local = LocalInput.of(input, this, terminal);
        Decompressed content = decompress(name, local, terminal)) {
      convert(open(content, terminal), output, terminal);
    }
    return Main.DONE;
  }

  private static Decompressed decompress(String name, LocalInput input, Terminal terminal)
      throws IOException {
    try (Progress progress = Progress.onFirstReport(terminal, "decompressing")) {
      return Decompressed.of(name, input.path(), progress);
    }
  }

  private EntrySource open(Decompressed content, Terminal terminal) throws IOException {
    boolean isParquet = content.isParquet();
    if (key.isEmpty() && isParquet) {
      throw new InputException(
          content.name() + " is Parquet or a folder. For Parquet, name the key column with --key.");
    }
    if (isParquet) {
      text.noteUnused(content.name(), terminal::note);
    }
    RowFile rows;
    try (Progress progress = Progress.onFirstReport(terminal, "checking")) {
      if (key.isEmpty()) {
        return new JsonPairs(
            text.open(content, progress::note, progress), MEMORY_BUDGET, onDuplicate != null);
      }
      rows =
          isParquet
              ? new ParquetRows(content, key)
              : text.rows(content, key, progress::note, progress);
    }
    try (Progress progress = Progress.onFirstReport(terminal, "inferring types")) {
      return new KeyedRows(
          rows,
          recordsColumns ? rows.rowType(progress) : null,
          keepsCase,
          onNullKey == OnNullKey.DROP);
    }
  }

  private void convert(EntrySource source, ResolvedPath output, Terminal terminal)
      throws IOException {
    try (MassMapBuilder builder = buildOptions(source).newBuilder()) {
      try (Progress progress = Progress.start(terminal, "reading")) {
        source.read(
            (entryKey, value, number) -> {
              try {
                builder.add(entryKey, value);
              } catch (InvalidInputException e) {
                throw new InputException(source.file(), number, e.problem().toString());
              }
            },
            progress::note,
            progress);
      }
      try (Progress progress = Progress.start(terminal, "writing")) {
        write(
            output,
            out -> builder.writeTo(progress.counting(out, builder.roughSize())),
            progress,
            terminal);
      } catch (DuplicateKeysException e) {
        try (Progress progress = Progress.start(terminal, "finding duplicates")) {
          throw explain(e, source, progress);
        }
      }
    }
  }

  private BuildOptions buildOptions(EntrySource source) {
    Duplicates duplicates =
        switch (Objects.requireNonNullElse(
            onDuplicate, key.isEmpty() ? OnDuplicateKey.KEEP : OnDuplicateKey.FAIL)) {
          case FAIL -> Duplicates.fail();
          case KEEP -> Duplicates.keep();
          case FIRST -> Duplicates.combine((first, next) -> first);
          case LAST -> Duplicates.combine((first, next) -> next);
        };
    return new BuildOptions(source.keyType(), source.valueType())
        .hash(KeyHash.foldhash(hashSeed.longValue()))
        .buckets((int) buckets)
        .duplicates(duplicates)
        .space(SortSpace.ofBytes(MEMORY_BUDGET));
  }

  /** Duplicates show only after the sort, so finding their lines takes another pass. */
  private static InputException explain(
      DuplicateKeysException found, EntrySource source, Progress progress) throws IOException {
    Map<Object, List<Long>> lines = new LinkedHashMap<>();
    found
        .examples()
        .forEach(
            example ->
                lines.put(
                    Objects.requireNonNull(PlainValues.decode(example.key())), new ArrayList<>()));
    source.read(
        (key, value, line) ->
            Optional.ofNullable(lines.get(key))
                .filter(some -> some.size() < MAX_LINES_SHOWN)
                .ifPresent(some -> some.add(line)),
        note -> {},
        progress);
    List<Problem> examples =
        lines.entrySet().stream()
            .map(
                example ->
                    Problem.of(
                        JsonText.of(example.getKey()),
                        source.file().unit()
                            + "s "
                            + example.getValue().stream()
                                .map(String::valueOf)
                                .collect(Collectors.joining(", "))))
            .toList();
    String keys = found.keys() == 1 ? "1 key is" : found.keys() + " keys are";
    return new InputException(
        new Problem(
                source.file().name(),
                keys + " in more than one row. Use --on-duplicate keep, first or last.",
                examples)
            .toString());
  }
}
