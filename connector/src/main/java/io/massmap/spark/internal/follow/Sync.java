package io.massmap.spark.internal.follow;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.CommitUnknownException;
import io.massmap.format.InvalidInputException;
import io.massmap.format.Synced;
import io.massmap.format.internal.bytes.Sha256;
import io.massmap.format.internal.table.FollowedSource;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.OnDuplicate;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.source.table.Constraints;
import io.massmap.spark.internal.write.BaseVersion;
import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import io.massmap.spark.internal.write.WriteResult;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings a copy up to date with its source, in one commit on top of the version that it has read.
 */
final class Sync {
  private static final Logger LOG = LoggerFactory.getLogger(Sync.class);

  /** Below this size a feed is quick to read, however small the table is. */
  private static final long SMALL_FEED_BYTES = 64 << 20;

  private final SparkSession spark;
  private final Map<String, String> options;
  private final @Nullable HashManifest copy;
  private final FollowedSource source;
  private final Upstream upstream;
  private final Dataset<Row> rows;
  private final List<String> columns;

  /** {@code options} has the copy's path and settings. */
  Sync(
      SparkSession spark,
      Map<String, String> options,
      @Nullable HashManifest copy,
      FollowedSource source) {
    this.spark = spark;
    this.options = options;
    this.copy = copy;
    this.source = source;
    this.upstream = Upstream.open(spark, source.name());
    this.rows = upstream.rows();
    this.columns = List.of(rows.columns());
  }

  /** Makes the copy anew, with the given write options. */
  Synced replace(Map<String, String> ofWrite) {
    return write(WriteIntent.Kind.REPLACE, ofWrite, rows, "this is the first read of the source");
  }

  Synced update() {
    HashManifest table = Objects.requireNonNull(copy);
    StructType stored = RowLayout.of(table.definition()).schema();
    if (!startsWith(rows.schema(), stored)) {
      return write(
          WriteIntent.Kind.REPLACE, Map.of(), rows, "the source's columns differ from the copy's");
    }
    String reason;
    try {
      return fromFeed(table, List.of(stored.fieldNames()));
    } catch (NoChangeFeed e) {
      reason = String.valueOf(e.getMessage());
    } catch (Exception | LinkageError e) {
      if (endsTheSync(e)) {
        throw e;
      }
      LOG.warn("Cannot apply the changes of {}, so all of it is read", source.name(), e);
      reason =
          e instanceof InvalidInputException
              ? "the source's changes do not give each key one row"
              : "the source's changes cannot be read: "
                  + String.valueOf(ExceptionUtils.getRootCause(e).getMessage())
                      .lines()
                      .findFirst()
                      .orElse("");
    }
    return write(WriteIntent.Kind.OVERWRITE, Map.of(), rows, reason);
  }

  private Synced fromFeed(HashManifest table, List<String> copied) throws NoChangeFeed {
    FollowedSource.State known = source.state();
    if (upstream.version() == null || known == null) {
      throw new NoChangeFeed(
          upstream.version() == null
              ? "the source has no versions"
              : "the copy is not known to equal any version of the source");
    }
    if (!known.identity().equals(identity(copied))) {
      throw new NoChangeFeed(
          "the source, or one of its columns, has been replaced or has no change feed");
    }
    Optional<ChangeFeed> changes =
        known.version().equals(upstream.version())
            ? Optional.empty()
            : upstream.changesSince(known.version(), Math.max(SMALL_FEED_BYTES, table.bytes() / 2));
    if (changes.isEmpty()) {
      return copied.equals(columns)
          ? new Synced(table.version(), Synced.Mode.UNCHANGED, upstream.version(), 0, 0, null)
          : write(
              WriteIntent.Kind.APPEND,
              Map.of(),
              rows.limit(0).withColumn(ChangeFeed.IS_DELETE, functions.lit(false)),
              null);
    }
    if (spark.sessionState().conf().ignoreMissingFiles()
        || spark.sessionState().conf().ignoreCorruptFiles()) {
      throw new NoChangeFeed(
          "the session ignores missing or corrupt files, so the feed might lack changes");
    }
    TableDefinition definition = table.definition();
    ChangeFeed feed =
        source.dropsNullKeys() ? changes.get().withoutNullKeys(definition) : changes.get();
    return write(
        WriteIntent.Kind.APPEND,
        Map.of(),
        definition.onDuplicate() == OnDuplicate.FAIL
            ? feed.lastStates(
                columns,
                definition,
                spark
                    .read()
                    .format(Format.MASSMAP.shortName())
                    .options(options)
                    .option(Options.VERSION_AS_OF, table.version())
                    .load())
            : feed.wholeKeys(columns, definition, rows),
        null);
  }

  /**
   * {@code reason} says why the source was read in full; it is null for rows from a {@link
   * ChangeFeed}.
   */
  private Synced write(
      WriteIntent.Kind kind,
      Map<String, String> ofWrite,
      Dataset<Row> input,
      @Nullable String reason) {
    String version = upstream.version();
    FollowedSource synced =
        source.at(version == null ? null : new FollowedSource.State(version, identity(columns)));
    Map<String, String> fixed =
        Map.of(Options.MERGE_SCHEMA, "true", Options.PARTITION_OVERWRITE_MODE, "static");
    Map<String, String> given =
        Options.merge(
            Map.of(Options.ON_NULL_KEY, source.dropsNullKeys() ? "drop" : "fail"), ofWrite);
    List<WriteResult> outcome = new ArrayList<>();
    new WriteRequest(
            spark,
            Options.merge(given, Options.merge(options, fixed)),
            WriteIntent.of(kind)
                .basedOn(new BaseVersion(Operation.SYNC, copy, false))
                .noting(notes -> notes.withSource(synced)),
            null,
            outcome::add)
        .write(input, reason == null ? ChangeFeed.IS_DELETE : null);
    WriteResult written = outcome.get(0);
    return new Synced(
        written.version().orElseThrow(),
        reason == null ? Synced.Mode.INCREMENTAL : Synced.Mode.FULL,
        version,
        written.rows(),
        written.tombstones(),
        reason);
  }

  private String identity(List<String> some) {
    MessageDigest digest = Sha256.newDigest();
    digest.update(upstream.identity(some).getBytes(StandardCharsets.UTF_8));
    return Sha256.hex(digest);
  }

  private static boolean startsWith(StructType all, StructType first) {
    return all.size() >= first.size()
        && IntStream.range(0, first.size())
            .allMatch(
                i ->
                    all.fields()[i].name().equals(first.fields()[i].name())
                        && DataType.equalsIgnoreNullability(
                            Constraints.rawType(all.fields()[i]),
                            Constraints.rawType(first.fields()[i])));
  }

  /** Whether a failure is of the commit, or is the user's wish to stop. */
  private static boolean endsTheSync(Throwable failure) {
    return Thread.currentThread().isInterrupted()
        || ExceptionUtils.getThrowableList(failure).stream()
            .anyMatch(
                cause ->
                    cause instanceof CommitRefusedException
                        || cause instanceof CommitUnknownException
                        || cause instanceof InterruptedException
                        || (cause instanceof SparkException
                            && String.valueOf(cause.getMessage())
                                .matches("(?s)(\\[\\w+] )?Job \\d+ cancelled.*")));
  }
}
