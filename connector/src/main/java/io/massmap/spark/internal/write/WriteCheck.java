package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.OnDuplicate;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Settings;
import io.massmap.spark.internal.read.MicroBatch;
import io.massmap.spark.internal.read.RowFilter;
import io.massmap.spark.internal.source.table.Constraints;
import io.massmap.spark.internal.source.table.Partitions;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.write.schema.ColumnChanges;
import io.massmap.spark.internal.write.schema.SchemaCheck;
import io.massmap.spark.internal.write.schema.StoreAssignment;
import io.massmap.spark.internal.write.task.ExportSpec;
import io.massmap.spark.internal.write.task.RowKind;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Checks a write's options and columns against its destination, before any task runs. One error
 * lists every problem.
 */
final class WriteCheck {
  private static final List<String> OPTIONS =
      Stream.of(
              Options.OF_TABLES,
              VersionNames.OPTIONS,
              List.of(Options.OPERATION, Options.MERGE_SCHEMA))
          .flatMap(List::stream)
          .toList();

  private final WriteRequest request;
  private final SQLConf conf;
  private final Options options;
  private final WriteIntent intent;

  /** Null if the path is missing. */
  private final @Nullable Destination<HashManifest> destination;

  private final @Nullable HashManifest previous;

  /** The definition that the write must fit, unless it makes a new one. */
  private final @Nullable TableDefinition base;

  WriteCheck(WriteRequest request) {
    this.request = request;
    this.conf = request.spark().sessionState().conf();
    this.options = new Options(request.options(), OPTIONS);
    this.destination =
        options.path().isEmpty()
            ? null
            : Destination.inspect(request.spark(), options, HashManifest.class);
    BaseVersion basis = request.intent().basis();
    this.previous =
        basis != null ? basis.version() : destination == null ? null : destination.table();
    if (previous != null) {
      previous.commit().unknownFields().checkWritable(location().toString());
    }
    this.intent = refine(request.intent());
    this.base = previous != null && intent.keepsDefinition() ? previous.definition() : null;
    if (previous != null && intent.kind() == WriteIntent.Kind.REPLACE) {
      options.withDefaults(TableOptions.inherited(options, previous));
    }
  }

  /** Whether the write is to do nothing, because of what is there already. */
  boolean isDone() {
    MicroBatch batch = intent.batch();
    return batch == null
        ? intent.kind() == WriteIntent.Kind.CREATE_IF_ABSENT
            && destination != null
            && !destination.isEmpty()
        : previous != null && previous.commit().hasBatch(batch.query(), batch.number());
  }

  /** Checks a write of rows. See {@link WriteRequest#write(Dataset, String)}. */
  CheckedWrite accept(LogicalPlan rows, @Nullable String isDelete, IntSupplier defaultParts) {
    TableDefinition target = withNewColumns(withoutColumn(rows.schema(), isDelete));
    StructType columns =
        target == null ? newColumns(rows, isDelete) : RowLayout.of(target).schema();
    TableOptions table = tableOptions(columns);
    VersionNames names = VersionNames.of(options, previous);
    boolean dropNullKeys = options.is(Options.ON_NULL_KEY, List.of("fail", "drop"), "drop");

    List<String> identity = base == null ? table.identity() : Constraints.identity(base);
    ColumnNames given = names(rows.schema());
    List<Problem> problems = SchemaCheck.ofInput(deletes() ? given.only(identity) : given);
    StructType stored =
        base == null ? Constraints.mark(columns, request.declared() != null, identity) : columns;
    StoreAssignment assignment =
        problems.isEmpty() ? assign(rows, isDelete, stored, identity) : null;
    refuseProblems(assignment == null ? problems : assignment.problems());

    TableDefinition definition = define(table, target, stored, defaultParts);
    if (!intent.filters().stream().allMatch(Partitions.of(definition)::decide)) {
      throw new InvalidInputException(
          "Cannot overwrite where " + RowFilter.describe(intent.filters()),
          "only whole partitions can be replaced; name partition columns alone, or append the rows, which replaces those with their keys");
    }
    LogicalPlan converted = Objects.requireNonNull(assignment).plan();
    RowKind kind = deletes() ? RowKind.DELETES : isDelete == null ? RowKind.UPSERTS : RowKind.MIXED;
    List<String> unpadded = unpadded();
    if (!unpadded.isEmpty()) {
      converted =
          UnpaddedKeys.addDeletes(
              converted, kind, unpadded, definition.onDuplicate() == OnDuplicate.FAIL);
      kind = deletes() ? kind : RowKind.MIXED;
    }
    return checked(
        converted,
        new ExportSpec(
            location(), definition, converted.schema(), kind, dropNullKeys, sharesTasks()),
        names);
  }

  /** Checks a statement's changes. See {@link WriteRequest#commandFor}. */
  CheckedWrite acceptChanges(LogicalPlan changes, IntSupplier defaultParts) {
    StructType columns =
        base == null ? Objects.requireNonNull(request.declared()) : RowLayout.of(base).schema();
    TableOptions table = tableOptions(columns);
    VersionNames names = VersionNames.of(options, previous);
    if (deletes()) {
      options.problem(Options.OPERATION, "this statement sets the operation itself; leave it out");
    }
    refuseProblems(List.of());
    if (!List.of(changes.schema().fieldNames()).containsAll(List.of(columns.fieldNames()))) {
      throw new IllegalStateException("The changes to " + location() + " lack some of its columns");
    }
    if (!unpadded().isEmpty()) {
      throw new InvalidInputException("Cannot change " + location(), UnpaddedKeys.WAY_OUT);
    }
    TableDefinition definition =
        define(table, base, Constraints.mark(columns, true, table.identity()), defaultParts);
    return checked(
        changes,
        new ExportSpec(
            location(), definition, changes.schema(), RowKind.CHANGES, false, sharesTasks()),
        names);
  }

  /** Checks a {@code DELETE} statement, and returns the table's folder. */
  Location acceptDeletion() {
    refuseProblems(List.of());
    return location();
  }

  private TableOptions tableOptions(StructType columns) {
    TableOptions table =
        new TableOptions(options, new Settings(conf, options.settings()), names(columns));
    if (base != null) {
      table.checkAgainst(base, mayChooseParts(base));
    } else if (!deletes()) {
      table.checkForNewTable();
    }
    return table;
  }

  /** The table that exists, with any columns that the write may add to it. */
  private @Nullable TableDefinition withNewColumns(StructType rows) {
    return options.flag(Options.MERGE_SCHEMA).orElse(false) && base != null && !deletes()
        ? new ColumnChanges(base, location().toString(), true)
            .addMissing(rows, conf.caseSensitiveAnalysis())
            .definition()
        : base;
  }

  /**
   * {@code kept} is the existing table, if the write keeps it; {@code columns} are for a new one.
   */
  private TableDefinition define(
      TableOptions table,
      @Nullable TableDefinition kept,
      StructType columns,
      IntSupplier defaultParts) {
    TableDefinition definition =
        kept == null
            ? table.define(columns, defaultParts)
            : mayChooseParts(kept) ? table.withParts(kept, defaultParts) : kept;
    return choosesSplits(definition)
        ? definition.withSplits(SplitSample.unsampled(definition))
        : definition;
  }

  /**
   * A statement or a sync mostly has few rows for each part, so that a task for each would be most
   * of its cost.
   */
  private boolean sharesTasks() {
    return intent.basis() != null
        && base != null
        && !base.hasRange()
        && !keepsNoFile()
        && conf.adaptiveExecutionEnabled()
        && conf.coalesceShufflePartitionsEnabled();
  }

  private boolean choosesSplits(TableDefinition definition) {
    return definition.hasRange() && (base == null || keepsNoFile());
  }

  private CheckedWrite checked(LogicalPlan rows, ExportSpec export, VersionNames names) {
    return new CheckedWrite(
        request,
        rows,
        export,
        new WriteCommit(intent, names, previous, request.declared()),
        // A micro-batch is computed only once.
        choosesSplits(export.definition())
            && export.definition().parts() > 1
            && intent.batch() == null);
  }

  /** Options may turn an append into a delete, and an overwrite into one of some partitions. */
  private WriteIntent refine(WriteIntent given) {
    boolean deletes = options.is(Options.OPERATION, List.of("upsert", "delete"), "delete");
    if (deletes
        && given.kind() != WriteIntent.Kind.APPEND
        && given.kind() != WriteIntent.Kind.DELETE) {
      options.problem(Options.OPERATION, "a delete needs the mode 'append'; set that");
    }
    // For SQL, Spark has applied its setting already.
    String fallback =
        given.kind() == WriteIntent.Kind.REPLACE
            ? conf.getConfString(SQLConf.PARTITION_OVERWRITE_MODE().key())
            : "static";
    boolean isDynamic =
        options
            .choice(Options.PARTITION_OVERWRITE_MODE, List.of("static", "dynamic"))
            .orElse(fallback)
            .equalsIgnoreCase("dynamic");
    boolean isPartitioned = previous != null && !previous.definition().partitionBy().isEmpty();
    if ((given.kind() == WriteIntent.Kind.REPLACE || given.kind() == WriteIntent.Kind.OVERWRITE)
        && isDynamic
        && isPartitioned
        && given.batch() == null) {
      return given.as(WriteIntent.Kind.OVERWRITE_PARTITIONS);
    }
    return deletes ? given.as(WriteIntent.Kind.DELETE) : given;
  }

  private StructType newColumns(LogicalPlan rows, @Nullable String isDelete) {
    return request.declared() != null ? request.declared() : withoutColumn(rows.schema(), isDelete);
  }

  private static StructType withoutColumn(StructType columns, @Nullable String name) {
    return new StructType(
        Arrays.stream(columns.fields())
            .filter(field -> !field.name().equals(name))
            .toArray(StructField[]::new));
  }

  private StoreAssignment assign(
      LogicalPlan rows, @Nullable String isDelete, StructType stored, List<String> identity) {
    String table = options.path().orElse("a table");
    StructType columns = Constraints.forWriting(Constraints.asDeclared(stored, request.declared()));
    if (deletes()) {
      return StoreAssignment.ofKeys(table, columns, identity, rows, conf);
    }
    // Under latest, deleting an unpadded row would skip the comparison by orderBy.
    List<String> asGiven =
        base != null && base.onDuplicate() == OnDuplicate.LATEST ? unpadded() : List.of();
    // A new table's lengths came with its rows, and may be out of date, or Spark has checked them.
    return StoreAssignment.ofRows(
        table,
        Constraints.withoutLengths(columns, asGiven),
        identity,
        rows,
        isDelete,
        base != null,
        conf);
  }

  /** The columns in which the rows that this write may have to replace can lack their padding. */
  private List<String> unpadded() {
    return base != null && (deletes() || intent.kind() == WriteIntent.Kind.APPEND)
        ? Constraints.unpadded(Constraints.asDeclared(base, request.declared()))
        : List.of();
  }

  private void refuseProblems(List<Problem> ofSchema) {
    options.refuseProblems(
        deletes() ? "Cannot delete from" : "Cannot export to",
        Stream.of(Problem.group("schema", ofSchema), destinationProblem())
            .flatMap(Optional::stream)
            .toList());
  }

  private Optional<Problem> destinationProblem() {
    if (destination != null && destination.isEmpty() && deletes()) {
      return Optional.of(Problem.of("destination", "there is no table; check the path"));
    }
    return Optional.ofNullable(destination)
        .flatMap(place -> place.problem(intent.kind() == WriteIntent.Kind.CREATE));
  }

  /** A table that was created empty, or is refilled whole, is sized by the rows that it gets. */
  private boolean mayChooseParts(TableDefinition definition) {
    return !definition.fixedParts() && keepsNoFile();
  }

  private boolean keepsNoFile() {
    HashManifest old = Objects.requireNonNull(previous);
    boolean replacesAll = intent.kind() == WriteIntent.Kind.OVERWRITE && intent.filters().isEmpty();
    return !deletes() && (old.files().isEmpty() || replacesAll);
  }

  private boolean deletes() {
    return intent.kind() == WriteIntent.Kind.DELETE;
  }

  private Location location() {
    return Objects.requireNonNull(destination).location();
  }

  private ColumnNames names(StructType schema) {
    return new ColumnNames(schema, conf.caseSensitiveAnalysis());
  }
}
