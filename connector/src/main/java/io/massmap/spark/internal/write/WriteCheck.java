package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.table.Partitions;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Checks a write's options and columns against its destination. */
final class WriteCheck {
  private final SparkSession spark;
  private final Options options;
  private final Intent intent;
  private final @Nullable Destination<Manifest> destination;
  private final @Nullable Manifest previous;

  /** The definition that the write must fit, unless it makes a new one. */
  private final @Nullable TableDefinition base;

  private final ColumnNames columns;
  private final TableOptions table;

  WriteCheck(
      SparkSession spark,
      Options options,
      StructType schema,
      Intent intent,
      @Nullable Destination<Manifest> destination) {
    this.spark = spark;
    this.options = options;
    this.intent = intent;
    this.destination = destination;
    this.previous = destination == null ? null : destination.table();
    this.base = previous != null && intent.keepsDefinition() ? previous.definition() : null;
    ColumnNames given =
        new ColumnNames(schema, spark.sessionState().conf().caseSensitiveAnalysis());
    this.columns = deletes() && base != null ? given.only(identifying(base).fieldNames()) : given;
    this.table = new TableOptions(options, given);
  }

  /** Throws one error with every problem, if there is any. */
  ExportWrite toWrite(IntSupplier defaultParts) {
    VersionNames naming = VersionNames.of(options, previous);
    boolean dropNullKeys =
        options.choice(Options.ON_NULL_KEY, List.of("fail", "drop")).equals(Optional.of("drop"));
    List<Problem> problems =
        Stream.of(Problem.group("schema", schemaProblems()), destinationProblem())
            .flatMap(Optional::stream)
            .toList();
    options.refuseProblems(deletes() ? "Cannot delete from" : "Cannot export to", problems);

    TableDefinition definition =
        base == null
            ? table.define(defaultParts)
            : mayChooseParts(base) ? table.withParts(base, defaultParts) : base;
    ColumnNames stored =
        new ColumnNames(RowLayout.of(definition).schema(), columns.caseSensitive());
    StructField[] input =
        Arrays.stream(columns.schema().fields())
            .map(
                field ->
                    new StructField(
                        stored.find(field.name()).orElseThrow().name(),
                        field.dataType(),
                        field.nullable(),
                        field.metadata()))
            .toArray(StructField[]::new);
    Location location = Objects.requireNonNull(destination).location();
    if (!intent.filters().stream().allMatch(Partitions.of(definition)::decide)) {
      throw new InvalidInputException(
          "Cannot overwrite where " + intent.filters(),
          "only whole partitions can be replaced; name partition columns alone, or append the rows, which replaces those with their keys");
    }
    return new ExportWrite(
        new Export(
            location, definition, new StructType(input), deletes(), dropNullKeys || deletes()),
        List.of(columns.schema().fieldNames()),
        new WriteCommit(new TableTransaction(spark, location), intent, naming, previous));
  }

  private List<Problem> schemaProblems() {
    List<Problem> problems = SchemaCheck.ofInput(columns);
    if (base != null) {
      table.checkAgainst(base, mayChooseParts(base));
      problems.addAll(
          SchemaCheck.against(
              deletes() ? identifying(base) : RowLayout.of(base).schema(), columns));
    } else if (!deletes()) {
      table.checkForNewTable();
    }
    return problems;
  }

  private Optional<Problem> destinationProblem() {
    if (destination != null && destination.isEmpty() && deletes()) {
      return Optional.of(Problem.of("destination", "there is no table; check the path"));
    }
    return Optional.ofNullable(destination)
        .flatMap(place -> place.problem(intent.kind() == Intent.Kind.CREATE));
  }

  /** A table that was created empty, or is refilled whole, is sized by the rows that it gets. */
  private boolean mayChooseParts(TableDefinition definition) {
    Manifest old = Objects.requireNonNull(previous);
    boolean replacesAll = intent.kind() == Intent.Kind.OVERWRITE && intent.filters().isEmpty();
    return !definition.fixedParts() && !deletes() && (old.files().isEmpty() || replacesAll);
  }

  private boolean deletes() {
    return intent.kind() == Intent.Kind.DELETE;
  }

  /** The columns that say which rows to delete. */
  private static StructType identifying(TableDefinition definition) {
    StructType schema = RowLayout.of(definition).schema();
    return new StructType(
        Stream.concat(definition.key().stream(), definition.partitionBy().stream())
            .distinct()
            .map(schema::apply)
            .toArray(StructField[]::new));
  }
}
