package io.massmap.spark.internal.read;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.massmap.format.OpenOptions;
import io.massmap.format.internal.table.History;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.storage.Location;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * The version of a table that a read asks for. A DataFrame stays at the one that it loaded. If that
 * was simply the newest, then each micro-batch of a stream takes the newest again.
 */
public final class VersionChoice {
  /** So that two reads of a table in one micro-batch see one version. */
  private static final Cache<Reader, Seen> SEEN =
      Caffeine.newBuilder().expireAfterAccess(Duration.ofDays(1)).maximumSize(1024).build();

  private final OpenOptions choice;

  private record Reader(String query, Location table) {}

  private record Seen(long batch, History<?> history) {}

  /** Refuses invalid options. */
  public VersionChoice(Options options) {
    Optional<String> version = options.text(Options.VERSION_AS_OF);
    Optional<Instant> time =
        options.text(Options.TIMESTAMP_AS_OF).flatMap(text -> parseTime(text, options));
    if (version.isPresent() && time.isPresent()) {
      options.problem(Options.TIMESTAMP_AS_OF, "versionAsOf is set too; give one of them");
    }
    options.refuseProblems("Cannot read", List.of());
    OpenOptions labelled =
        options
            .text(Options.LABEL)
            .map(OpenOptions.defaults()::withLabel)
            .orElse(OpenOptions.defaults());
    choice =
        version.map(labelled::withVersion).or(() -> time.map(labelled::withTime)).orElse(labelled);
  }

  /** Refuses the options that only a table with manifests can follow. */
  public static void refuseForFiles(Options options) {
    Options.OF_VERSIONS.stream()
        .filter(name -> options.text(name).isPresent())
        .forEach(
            name ->
                options.problem(
                    name,
                    "there is no table here, and only a table has versions; check the path, or leave it out"));
    options.refuseProblems("Cannot read", List.of());
  }

  /** Returns nothing if there is no table. */
  public <V extends Manifest> Optional<ReadableTable> open(
      Location location, Class<V> kind, Function<V, Source> sources) throws IOException {
    ManifestLog log = new ManifestLog(location.folder());
    History<V> history = History.find(log, kind).orElse(null);
    if (history == null) {
      return Optional.empty();
    }
    V loaded = history.at(choice);
    boolean isPinned = choice.version().isPresent() || choice.time().isPresent();
    Source source = sources.apply(loaded);
    // A thread of a pool that loads a table for a batch has no sign of it.
    List<MicroBatch> loadedIn = MicroBatch.ofAllStreams();
    return Optional.of(
        ReadableTable.of(
            source,
            batch -> {
              if (!isPinned && batch.isPresent() && !loadedIn.contains(batch.get())) {
                return sources.apply(kind.cast(historyFor(batch.get(), location, kind).at(choice)));
              }
              if (!log.has(loaded.version())) {
                throw History.removed(location.toString(), loaded.version());
              }
              return source;
            }));
  }

  private static History<?> historyFor(
      MicroBatch batch, Location location, Class<? extends Manifest> kind) throws IOException {
    Reader reader = new Reader(batch.query(), location);
    ManifestLog log = new ManifestLog(location.folder());
    Seen seen = SEEN.getIfPresent(reader);
    // A batch that failed is run again, perhaps long afterwards.
    if (seen == null || seen.batch != batch.number() || !log.has(seen.history.newest().version())) {
      seen = new Seen(batch.number(), History.of(log, kind));
      SEEN.put(reader, seen);
    }
    return seen.history;
  }

  private static Optional<Instant> parseTime(String text, Options options) {
    ZoneId zone = DateTimeUtils.getZoneId(SQLConf.get().sessionLocalTimeZone());
    Optional<Instant> parsed =
        Scala.optional(DateTimeUtils.stringToTimestamp(UTF8String.fromString(text), zone))
            .map(micros -> DateTimeUtils.microsToInstant((Long) micros));
    if (parsed.isEmpty()) {
      options.problem(
          Options.TIMESTAMP_AS_OF,
          "'" + text + "' is not a time; write one such as 2026-01-31 12:00:00");
    }
    return parsed;
  }
}
