package io.massmap.spark.internal.procedure;

import static io.massmap.spark.internal.procedure.Procedure.Parameter.optionalText;
import static io.massmap.spark.internal.procedure.Procedure.Parameter.text;

import io.massmap.format.Expired;
import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.Retention;
import io.massmap.format.Synced;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Spelling;
import io.massmap.spark.internal.procedure.Procedure.Parameter;
import io.massmap.spark.internal.write.VersionNames;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The procedures of the catalog {@code massmap}. */
final class Procedures {
  private static final String VERSION = "version BIGINT";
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
          of(
              "compact",
              "Merges the files of each part into one.",
              List.of(),
              VERSION,
              (table, given) -> one(table.compact())),
          of(
              "rollback",
              "Restores an earlier version as a new one.",
              List.of(text("version")),
              VERSION,
              (table, given) -> one(table.rollback(given.getString(1)))),
          of(
              "tag",
              "Tags a version, which then never expires.",
              List.of(text("name"), optionalText("version")),
              VERSION,
              (table, given) ->
                  one(table.tag(given.getString(1), versionOrLatest(table, given.getString(2))))),
          of(
              "drop_tag",
              "Removes a tag.",
              List.of(text("name")),
              VERSION,
              (table, given) -> one(table.dropTag(given.getString(1)))),
          of(
              "clone",
              "Creates a table from a version.",
              List.of(text("target"), optionalText("version")),
              VERSION,
              (table, given) ->
                  one(
                      table
                          .cloneTo(given.getString(1), versionOrLatest(table, given.getString(2)))
                          .version())),
          of(
              "expire",
              "Deletes old versions and orphan files.",
              List.of(
                  new Parameter(
                      "older_than",
                      new DayTimeIntervalType(DayTimeIntervalType.DAY(), DayTimeIntervalType.DAY()),
                      "INTERVAL '" + Retention.DEFAULT.age().toDays() + "' DAY"),
                  new Parameter(
                      "retain_last",
                      DataTypes.IntegerType,
                      Integer.toString(Retention.DEFAULT.versions())),
                  new Parameter("dry_run", DataTypes.BooleanType, "false")),
              "versions ARRAY<BIGINT>, files ARRAY<STRING>",
              Procedures::expire),
          of(
              "verify",
              "Checks every byte of the latest version.",
              List.of(),
              "sound BOOLEAN, faults STRING",
              Procedures::verify),
          of(
              "follow",
              "Makes a lookup copy of a table.",
              Stream.concat(
                      Stream.of(text("source")),
                      WRITE_OPTIONS.stream().map(Parameter::optionalText))
                  .toList(),
              SYNCED,
              Procedures::follow),
          of(
              "sync",
              "Brings a copy up to date with its source.",
              List.of(),
              SYNCED,
              (table, given) -> row(table.sync())));

  private Procedures() {}

  static Procedure named(String name) {
    return ALL.stream()
        .filter(known -> known.name().equalsIgnoreCase(name))
        .findAny()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "procedure '" + name + "'",
                    "there is no such procedure; "
                        + Spelling.advice(name, ALL.stream().map(Procedure::name).toList())));
  }

  private static Procedure of(
      String name,
      String description,
      List<Parameter> afterPath,
      String result,
      Procedure.Body body) {
    return new Procedure(
        name,
        description,
        Stream.concat(Stream.of(text("path")), afterPath.stream()).toList(),
        StructType.fromDDL(result),
        body);
  }

  private static List<@Nullable Object> follow(MaintainedTable table, InternalRow given) {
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

  private static List<@Nullable Object> expire(MaintainedTable table, InternalRow given) {
    Retention retention =
        new Retention(Duration.of(given.getLong(1), ChronoUnit.MICROS), given.getInt(2));
    Expired expired = table.expire(retention, given.getBoolean(3));
    return Arrays.asList(expired.versions().toArray(), expired.files().toArray());
  }

  private static List<@Nullable Object> verify(MaintainedTable table, InternalRow given) {
    Optional<Problem> problems = table.verify();
    return Arrays.asList(problems.isEmpty(), problems.map(Problem::toString).orElse(null));
  }

  private static String versionOrLatest(MaintainedTable table, String version) {
    return version.isEmpty() ? Long.toString(table.version()) : version;
  }

  private static List<@Nullable Object> one(long version) {
    return Collections.singletonList(version);
  }
}
