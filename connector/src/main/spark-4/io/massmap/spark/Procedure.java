package io.massmap.spark;

import io.massmap.format.Expired;
import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.Retention;
import io.massmap.format.Synced;
import io.massmap.spark.internal.catalog.named.NamedTables;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.RowsScan;
import io.massmap.spark.internal.write.Destination;
import io.massmap.spark.internal.write.VersionNames;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.catalog.procedures.BoundProcedure;
import org.apache.spark.sql.connector.catalog.procedures.ProcedureParameter;
import org.apache.spark.sql.connector.catalog.procedures.UnboundProcedure;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A method of {@link MassMapTable}, for {@code CALL}.
 *
 * @param arguments the parameters that follow the table's path or name
 * @param result the columns that it returns, as DDL
 */
record Procedure(
    String name, String description, List<ProcedureParameter> arguments, String result, Body body)
    implements UnboundProcedure, BoundProcedure {
  private static final String VERSION = "version BIGINT";
  private static final ProcedureParameter NAME = text("name");
  private static final ProcedureParameter NEWEST_BY_DEFAULT = optional("version");

  private static final String SYNCED =
      "version BIGINT, mode STRING, source_version STRING, rows_written BIGINT, keys_deleted BIGINT, reason STRING";
  private static final List<String> WRITE_OPTIONS =
      Stream.concat(
              Options.OF_TABLES.stream()
                  .filter(option -> !option.equals(Options.PARTITION_OVERWRITE_MODE)),
              VersionNames.OPTIONS.stream())
          .toList();

  static final List<Procedure> ALL =
      List.of(
          new Procedure(
              "compact",
              "Merges the runs of each part.",
              List.of(),
              VERSION,
              (table, given) -> one(table.compact())),
          new Procedure(
              "rollback",
              "Commits an earlier version again.",
              List.of(text("version")),
              VERSION,
              (table, given) -> one(table.rollback(given.getString(1)))),
          new Procedure(
              "tag",
              "Names a version, and keeps it from expiry.",
              List.of(NAME, NEWEST_BY_DEFAULT),
              VERSION,
              (table, given) ->
                  one(table.tag(given.getString(1), versionOrNewest(table, given.getString(2))))),
          new Procedure(
              "drop_tag",
              "Removes a tag.",
              List.of(NAME),
              VERSION,
              (table, given) -> one(table.dropTag(given.getString(1)))),
          new Procedure(
              "clone",
              "Makes a version the first of a new table.",
              List.of(text("target"), NEWEST_BY_DEFAULT),
              VERSION,
              (table, given) ->
                  one(
                      table
                          .cloneTo(given.getString(1), versionOrNewest(table, given.getString(2)))
                          .version())),
          new Procedure(
              "expire",
              "Removes old versions and orphan files.",
              List.of(
                  ProcedureParameter.in(
                          "older_than",
                          new DayTimeIntervalType(
                              DayTimeIntervalType.DAY(), DayTimeIntervalType.DAY()))
                      .defaultValue("INTERVAL '" + Retention.DEFAULT.age().toDays() + "' DAY")
                      .build(),
                  ProcedureParameter.in("retain_last", DataTypes.IntegerType)
                      .defaultValue(Integer.toString(Retention.DEFAULT.versions()))
                      .build(),
                  ProcedureParameter.in("dry_run", DataTypes.BooleanType)
                      .defaultValue("false")
                      .build()),
              "versions ARRAY<BIGINT>, files ARRAY<STRING>",
              Procedure::expire),
          new Procedure(
              "verify",
              "Reads every byte of the newest version.",
              List.of(),
              "sound BOOLEAN, faults STRING",
              Procedure::verify),
          new Procedure(
              "follow",
              "Makes a lookup copy of a table.",
              Stream.concat(
                      Stream.of(text("source")), WRITE_OPTIONS.stream().map(Procedure::optional))
                  .toList(),
              SYNCED,
              Procedure::follow),
          new Procedure(
              "sync",
              "Brings a copy up to date with its source.",
              List.of(),
              SYNCED,
              (table, given) -> row(table.sync())));

  /** Takes all the arguments, of which none is null, and returns one row. */
  interface Body {
    List<@Nullable Object> call(MassMapTable table, InternalRow given);
  }

  /** Spark does not convert between intervals of days and of hours, whose values are alike. */
  @Override
  public BoundProcedure bind(StructType input) {
    Optional<DataType> interval =
        Arrays.stream(input.fields())
            .map(StructField::dataType)
            .filter(DayTimeIntervalType.class::isInstance)
            .findAny();
    List<ProcedureParameter> fitted =
        arguments.stream()
            .map(
                parameter ->
                    interval.isPresent() && parameter.dataType() instanceof DayTimeIntervalType
                        ? ProcedureParameter.in(parameter.name(), interval.get()).build()
                        : parameter)
            .toList();
    return new Procedure(name, description, fitted, result, body);
  }

  @Override
  public ProcedureParameter[] parameters() {
    return Stream.concat(Stream.of(text("path")), arguments.stream())
        .toArray(ProcedureParameter[]::new);
  }

  @Override
  public boolean isDeterministic() {
    return false;
  }

  @Override
  public Iterator<Scan> call(InternalRow given) {
    for (int i = 0; i < given.numFields(); i++) {
      if (given.isNullAt(i)) {
        throw new InvalidInputException(
            "argument '" + parameters()[i].name() + "' of " + name, "it is null; give a value");
      }
    }
    List<@Nullable Object> row = body.call(open(given.getString(0)), given);
    return List.<Scan>of(
            new RowsScan(
                StructType.fromDDL(result),
                List.of(row.stream().map(CatalystTypeConverters::convertToCatalyst).toList()),
                name))
        .iterator();
  }

  /** A relative path may look like a name, and wins if it has a table. */
  private static MassMapTable open(String table) {
    SparkSession spark = SparkSession.active();
    NamedTables named = new NamedTables(spark);
    boolean isName =
        (named.isName(table) || named.isInDatabase(table))
            && Destination.isFree(spark, Map.of(Options.PATH, table));
    return isName ? MassMapTable.forName(spark, table) : MassMapTable.forPath(spark, table);
  }

  private static List<@Nullable Object> follow(MassMapTable table, InternalRow given) {
    Map<String, String> options = new HashMap<>();
    for (int i = 0; i < WRITE_OPTIONS.size(); i++) {
      options.put(WRITE_OPTIONS.get(i), given.getString(2 + i));
    }
    options.values().removeIf(String::isEmpty);
    return row(table.follow(given.getString(1), options));
  }

  private static List<@Nullable Object> row(Synced synced) {
    return Arrays.asList(
        synced.version(),
        synced.mode().name().toLowerCase(Locale.ROOT),
        synced.sourceVersion(),
        synced.rowsWritten(),
        synced.keysDeleted(),
        synced.reason());
  }

  private static List<@Nullable Object> expire(MassMapTable table, InternalRow given) {
    Retention retention =
        new Retention(Duration.of(given.getLong(1), ChronoUnit.MICROS), given.getInt(2));
    Expired expired = given.getBoolean(3) ? table.expireDryRun(retention) : table.expire(retention);
    return Arrays.asList(expired.versions().toArray(), expired.files().toArray());
  }

  private static List<@Nullable Object> verify(MassMapTable table, InternalRow given) {
    Optional<Problem> faults = table.verify();
    return Arrays.asList(faults.isEmpty(), faults.map(Problem::toString).orElse(null));
  }

  private static String versionOrNewest(MassMapTable table, String version) {
    return version.isEmpty() ? Long.toString(table.version()) : version;
  }

  private static List<@Nullable Object> one(long version) {
    return Collections.singletonList(version);
  }

  private static ProcedureParameter text(String name) {
    return ProcedureParameter.in(name, DataTypes.StringType).build();
  }

  /** One that is the empty string if it is left out. */
  private static ProcedureParameter optional(String name) {
    return ProcedureParameter.in(name, DataTypes.StringType).defaultValue("''").build();
  }
}
