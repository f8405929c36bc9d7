package io.massmap.spark.internal.source.vector;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.Problem;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.format.internal.table.VectorManifest;
import io.massmap.format.internal.table.VectorPart;
import io.massmap.format.internal.table.commit.Transaction;
import io.massmap.format.internal.vector.VectorShape;
import io.massmap.spark.internal.cache.CachedTables;
import io.massmap.spark.internal.codec.Numbers;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Spelling;
import io.massmap.spark.internal.write.Destination;
import io.massmap.spark.internal.write.Observations;
import io.massmap.spark.internal.write.PartCount;
import io.massmap.spark.internal.write.VersionNames;
import io.massmap.spark.internal.write.task.TaskResults;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** The driver's side of a write of vectors. Each task writes consecutive rows as a part. */
public final class VectorExport {
  private static final List<String> OPTIONS =
      List.of(VectorTable.VALUE, VectorTable.INDEX, Options.PARTS, Options.LABEL, Options.TAG);

  private final Dataset<Row> data;
  private final Options options;
  private final ColumnNames columns;
  private final Optional<StructField> index;
  private final Optional<StructField> value;
  private final Optional<Long> parts;

  private VectorExport(Dataset<Row> data, Options options) {
    this.data = data;
    this.options = options;
    this.columns =
        new ColumnNames(
            data.schema(), data.sparkSession().sessionState().conf().caseSensitiveAnalysis());
    this.index = column(VectorTable.INDEX);
    this.value =
        options.text(VectorTable.VALUE).isPresent() ? column(VectorTable.VALUE) : onlyValue();
    this.parts = options.number(Options.PARTS, 1, TableDefinition.MAX_PARTS);
    if (index.isPresent() && !Numbers.isInteger(index.get().dataType())) {
      options.problem(
          VectorTable.INDEX, typeOf(index.get()) + ", which is not an integer type; cast it");
    }
    if (value.isPresent() && shapeOf(value.get()).isEmpty()) {
      options.problem(
          VectorTable.VALUE,
          typeOf(value.get())
              + "; cast it to tinyint, smallint, int, bigint, float or double, or to an array of one of those");
    }
  }

  public static void save(Dataset<Row> data, SaveMode mode, Map<String, String> values)
      throws IOException {
    Options options = new Options(values, OPTIONS);
    VectorExport export = new VectorExport(data, options);
    if (options.path().isEmpty()) {
      options.refuseProblems("Cannot export to", List.of());
    }
    Destination<VectorManifest> destination =
        Destination.inspect(data.sparkSession(), options, VectorManifest.class);
    if (mode != SaveMode.Ignore || destination.isEmpty()) {
      VectorManifest base = mode == SaveMode.Append ? destination.table() : null;
      VersionNames names = VersionNames.of(options, destination.table());
      options.refuseProblems(
          "Cannot export to",
          Stream.concat(
                  export.misfit(base).stream(),
                  destination.problem(mode == SaveMode.ErrorIfExists).stream())
              .toList());
      Transaction transaction = new Transaction(destination.location().log(data.sparkSession()));
      try {
        export.write(transaction, destination, base, names);
      } finally {
        transaction.abort();
      }
    } else {
      Observations.completeUnread(data);
    }
  }

  private void write(
      Transaction transaction,
      Destination<VectorManifest> destination,
      @Nullable VectorManifest base,
      VersionNames names)
      throws IOException {
    VectorShape rough = shapeOf(value.orElseThrow()).orElseThrow();
    List<VectorTaskResult> results =
        TaskResults.collect(
            inOrder(),
            VectorTaskResult.class,
            new VectorPartWriter.Task(destination.location(), rough, index.isPresent()));

    List<VectorPart> written =
        results.stream().flatMap(result -> Stream.ofNullable(result.file())).toList();
    List<VectorPart> files =
        Stream.concat(base == null ? Stream.of() : base.files().stream(), written.stream())
            .toList();
    VectorShape shape = files.isEmpty() ? rough : files.get(0).shape();
    written.forEach(part -> transaction.stage(part.names()));
    VectorManifest previous = destination.table();
    Operation operation =
        previous == null ? Operation.CREATE : base == null ? Operation.OVERWRITE : Operation.APPEND;
    transaction.commit(
        VectorManifest.class,
        operation,
        (newest, next) -> {
          List<Problem> problems =
              VectorTaskResult.problems(
                  results, shape, base == null ? 0 : base.rows(), index.isPresent());
          options.refuseProblems(
              "Cannot export to", Problem.group("data", problems).stream().toList());
          // Rows are found by position, so even an append depends on all those before it.
          if (rowsVersion(newest) != rowsVersion(previous)) {
            throw CommitRefusedException.conflict(
                destination.location().toString(), "changed the table's rows");
          }
          return Optional.of(new VectorManifest(names.apply(next, base != null), shape, files));
        });
    CachedTables.refresh(data.sparkSession(), destination.location());
  }

  private static long rowsVersion(@Nullable VectorManifest table) {
    return table == null ? 0 : table.commit().rowsVersion();
  }

  /** Pairs of an index and a value, in order within each partition and from one to the next. */
  private Dataset<Row> inOrder() {
    Column order =
        index
            .map(field -> of(field).cast(DataTypes.LongType))
            .orElseGet(functions::monotonically_increasing_id);
    Dataset<Row> pairs =
        data.select(order.as(VectorTable.INDEX), of(value.orElseThrow()).as(VectorTable.VALUE));
    if (index.isEmpty() && parts.isEmpty()) {
      return pairs;
    }
    int count = parts.map(Long::intValue).orElseGet(() -> PartCount.choose(data));
    if (Observations.areOn(data)) {
      // Choosing the ranges reads the rows once more, and an Observation would count them twice.
      // After a shuffle it reads that instead. The filter keeps Spark from merging the two
      // shuffles.
      pairs = pairs.repartition(count).where(functions.spark_partition_id().geq(0));
    }
    return pairs
        .repartitionByRange(count, pairs.col(VectorTable.INDEX))
        .sortWithinPartitions(VectorTable.INDEX);
  }

  private Optional<Problem> misfit(@Nullable VectorManifest base) {
    Optional<VectorShape> given = value.flatMap(VectorExport::shapeOf);
    if (base == null
        || given.isEmpty()
        || (given.get().type() == base.shape().type()
            && given.get().isArray() == base.shape().isArray())) {
      return Optional.empty();
    }
    return Optional.of(
        Problem.of(
            "schema",
            typeOf(value.orElseThrow())
                + ", and the table's rows are "
                + base.shape()
                + "; cast it"));
  }

  private Optional<StructField> column(String option) {
    return options
        .text(option)
        .flatMap(name -> options.column(option, ColumnNames.unquote(name), columns));
  }

  private Optional<StructField> onlyValue() {
    List<StructField> others =
        Arrays.stream(data.schema().fields())
            .filter(field -> !index.equals(Optional.of(field)))
            .toList();
    if (others.size() != 1) {
      options.problem(
          VectorTable.VALUE,
          "it is missing; name the column to write, from "
              + Spelling.list(List.of(data.columns()))
              + (index.isEmpty()
                  ? ". If one holds the positions, name it in option 'index', or rows are numbered as they come"
                  : ""));
      return Optional.empty();
    }
    return Optional.of(others.get(0));
  }

  /** An array's length comes only with the rows. */
  private static Optional<VectorShape> shapeOf(StructField column) {
    return column.dataType() instanceof ArrayType array
        ? Numbers.elementOf(array.elementType()).map(type -> VectorShape.array(type, 1))
        : Numbers.elementOf(column.dataType()).map(VectorShape::scalar);
  }

  private static Column of(StructField field) {
    return functions.col(ColumnNames.quote(field.name()));
  }

  private static String typeOf(StructField field) {
    return "column '" + field.name() + "' has type " + field.dataType().sql();
  }
}
