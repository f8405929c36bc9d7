package io.massmap.spark.internal.source.odht;

import io.massmap.format.Problem;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.odht.OdhtBuilder;
import io.massmap.format.internal.odht.OdhtHash;
import io.massmap.format.internal.odht.OdhtHeader;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.MissingFolders;
import io.massmap.spark.internal.cache.CachedTables;
import io.massmap.spark.internal.codec.Numbers;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Spelling;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.write.Observations;
import io.massmap.spark.internal.write.task.TaskResults;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The driver's side of a write of an odht file, which one task builds under a hidden name. */
public final class OdhtExport {
  private static final String ACTION = "Cannot export to";

  private OdhtExport() {}

  public static void save(Dataset<Row> data, SaveMode mode, CaseInsensitiveStringMap values)
      throws IOException {
    SQLConf conf = data.sparkSession().sessionState().conf();
    Options options = new Options(values, OdhtOptions.NAMES);
    OdhtHash hash = OdhtOptions.hash(options).orElse(OdhtHash.FX);
    int load =
        options
            .number(OdhtOptions.LOAD_FACTOR, 1, 100)
            .map(Long::intValue)
            .orElse(OdhtBuilder.DEFAULT_LOAD_PERCENT);
    List<StructField> columns =
        keyAndValue(new ColumnNames(data.schema(), conf.caseSensitiveAnalysis()), options);
    if (options.path().isEmpty()) {
      options.refuseProblems(ACTION, List.of());
    }
    GivenPath path = new GivenPath(data.sparkSession(), options);
    if (mode == SaveMode.Ignore && path.exists()) {
      Observations.completeUnread(data);
      return;
    }
    options.refuseProblems(
        ACTION,
        Stream.of(schemaProblem(columns), destinationProblem(path, mode))
            .flatMap(Optional::stream)
            .toList());

    GivenPath.Listing target = path.asFile();
    Folder folder = target.location().folder();
    target.location().log(data.sparkSession()).checkCanCommit();
    MissingFolders missing = MissingFolders.of(folder);
    try {
      write(
          inOrder(data, columns),
          new OdhtWriter(target.location(), columns, hash, load),
          target,
          mode,
          options);
    } finally {
      missing.removeEmpty();
    }
    CachedTables.refresh(data.sparkSession(), path.asFolder());
  }

  private static void write(
      Dataset<Row> rows,
      OdhtWriter writer,
      GivenPath.Listing target,
      SaveMode mode,
      Options options)
      throws IOException {
    Folder folder = target.location().folder();
    List<OdhtWriter.Outcome> outcomes = TaskResults.collect(rows, OdhtWriter.Outcome.class, writer);
    // Spark gives an input that it knows to be empty no task at all.
    OdhtWriter.Outcome outcome =
        outcomes.isEmpty()
            ? writer.run(Scala.<InternalRow>seq(List.of()).iterator())
            : outcomes.get(0);
    options.refuseProblems(ACTION, Problem.group("data", outcome.problems()).stream().toList());
    try {
      if (mode == SaveMode.Overwrite) {
        folder.replace(outcome.draft(), target.names().get(0));
      } else if (!folder.publish(outcome.draft(), target.names().get(0))
          && mode != SaveMode.Ignore) {
        options.refuseProblems(
            ACTION, List.of(Problem.of("destination", "another writer created it first")));
      }
    } finally {
      folder.delete(outcome.draft());
    }
  }

  /**
   * The slot of a key depends on the order of the inserts, which a shuffle alone would not keep.
   */
  private static Dataset<Row> inOrder(Dataset<Row> data, List<StructField> columns) {
    List<Column> selected = new ArrayList<>();
    columns.forEach(
        field ->
            selected.add(functions.col(ColumnNames.quote(field.name())).as("c" + selected.size())));
    selected.add(functions.monotonically_increasing_id().as("position"));
    return data.select(selected.toArray(new Column[0]))
        .repartition(1)
        .sortWithinPartitions("position");
  }

  private static List<StructField> keyAndValue(ColumnNames columns, Options options) {
    Optional<StructField> key =
        options
            .text(Options.KEY)
            .flatMap(name -> options.column(Options.KEY, ColumnNames.unquote(name), columns));
    if (options.text(Options.KEY).isEmpty()) {
      options.problem(
          Options.KEY,
          "it is missing; name the key column, from "
              + Spelling.list(List.of(columns.schema().fieldNames())));
    }
    return key.isEmpty()
        ? List.of()
        : Stream.concat(
                key.stream(),
                Arrays.stream(columns.schema().fields()).filter(field -> !field.equals(key.get())))
            .toList();
  }

  private static Optional<Problem> schemaProblem(List<StructField> columns) {
    List<Problem> problems = new ArrayList<>();
    for (StructField field : columns) {
      String check = "column '" + field.name() + "'";
      if (columns.indexOf(field) > 1) {
        problems.add(
            Problem.of(
                check,
                "an odht file has a key and one value; drop it, or pack the values into one BINARY"));
      } else if (!field.dataType().equals(DataTypes.BinaryType)
          && Numbers.elementOf(field.dataType()).isEmpty()) {
        String detail =
            "%s has no fixed width; cast it to tinyint, smallint, int, bigint, float, double, or binary of one length";
        problems.add(Problem.of(check, detail.formatted(field.dataType().sql())));
      }
    }
    return Problem.group("schema", problems);
  }

  private static Optional<Problem> destinationProblem(GivenPath path, SaveMode mode)
      throws IOException {
    if (!path.exists()) {
      return Optional.empty();
    }
    if (path.isFolder() || !isOdht(path.asFile())) {
      return Optional.of(
          Problem.of(
              "destination",
              "it is not an odht file, and no save mode replaces other data; remove it, or choose another name"));
    }
    return mode == SaveMode.Overwrite
        ? Optional.empty()
        : Optional.of(
            Problem.of(
                "destination",
                "the file exists, and can only be written whole; use mode 'overwrite' or 'ignore'"));
  }

  private static boolean isOdht(GivenPath.Listing file) throws IOException {
    try (Bytes bytes = file.location().folder().open(file.names().get(0))) {
      return OdhtHeader.isAtStartOf(bytes);
    }
  }
}
