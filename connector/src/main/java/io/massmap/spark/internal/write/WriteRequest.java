package io.massmap.spark.internal.write;

import io.massmap.format.internal.table.Manifest;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.MicroBatch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** What a user asked to write, before any of it is checked. */
public record WriteRequest(
    SparkSession spark, Map<String, String> values, StructType schema, Intent intent) {
  private static final List<String> OPTIONS =
      Stream.of(Options.OF_TABLES, VersionNames.OPTIONS, List.of(Options.OPERATION))
          .flatMap(List::stream)
          .toList();

  /** Writes rows that have this request's columns, unless there is nothing to do. */
  public void write(Dataset<Row> data) {
    resolve(() -> PartCount.choose(data)).ifPresent(write -> write.run(data));
  }

  /** A batch that the table has already is still computed, since that restores a query's state. */
  public void writeBatch(Dataset<Row> data) {
    resolve(() -> spark.sparkContext().defaultParallelism())
        .ifPresentOrElse(
            write -> write.run(data), () -> data.write().format("noop").mode("append").save());
  }

  /** Returns a write for Spark to run, of rows whose size is not known. */
  Write toWrite(Runnable afterwards) {
    return resolve(() -> PartCount.choose(spark, OptionalLong.empty()))
        .orElseThrow()
        .followedBy(afterwards);
  }

  /**
   * Checks the options, the schema and the destination, and throws one error with every problem.
   * Returns nothing if there is nothing to do. Until then, the input is not even planned.
   */
  private Optional<ExportWrite> resolve(IntSupplier defaultParts) {
    Options given = new Options(values, OPTIONS);
    try {
      Destination<Manifest> destination =
          given.path().isEmpty() ? null : Destination.inspect(spark, given, Manifest.class);
      Manifest previous = destination == null ? null : destination.table();
      if (isDone(destination)) {
        return Optional.empty();
      }
      Intent refined = refine(given, previous);
      boolean inherits =
          previous != null
              && refined.kind() == Intent.Kind.REPLACE
              && given.text(Options.KEY).isEmpty();
      Options options =
          inherits ? given.withDefaults(Options.of(Objects.requireNonNull(previous))) : given;
      return Optional.of(
          new WriteCheck(spark, options, schema, refined, destination).toWrite(defaultParts));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot export to " + given.path().orElseThrow(), e);
    }
  }

  private boolean isDone(@Nullable Destination<Manifest> destination) {
    Manifest table = destination == null ? null : destination.table();
    MicroBatch batch = intent.batch();
    return (intent.kind() == Intent.Kind.CREATE_IF_ABSENT
            && destination != null
            && !destination.isEmpty())
        || (batch != null
            && table != null
            && table.commit().hasBatch(batch.query(), batch.number()));
  }

  /** Options may turn an append into a delete, and an overwrite into one of some partitions. */
  private Intent refine(Options options, @Nullable Manifest previous) {
    boolean deletes =
        options
            .choice(Options.OPERATION, List.of("upsert", "delete"))
            .equals(Optional.of("delete"));
    if (deletes && intent.kind() != Intent.Kind.APPEND) {
      options.problem(Options.OPERATION, "a delete needs the mode 'append'; set that");
    }
    // For SQL, Spark has applied its setting already.
    String fallback =
        intent.kind() == Intent.Kind.REPLACE
            ? spark.sessionState().conf().getConfString(SQLConf.PARTITION_OVERWRITE_MODE().key())
            : "static";
    boolean isDynamic =
        options
            .choice(Options.PARTITION_OVERWRITE_MODE, List.of("static", "dynamic"))
            .orElse(fallback)
            .equalsIgnoreCase("dynamic");
    boolean isPartitioned = previous != null && !previous.definition().partitionBy().isEmpty();
    if ((intent.kind() == Intent.Kind.REPLACE || intent.kind() == Intent.Kind.OVERWRITE)
        && isDynamic
        && isPartitioned
        && intent.batch() == null) {
      return intent.as(Intent.Kind.OVERWRITE_PARTITIONS);
    }
    return deletes ? intent.as(Intent.Kind.DELETE) : intent;
  }
}
