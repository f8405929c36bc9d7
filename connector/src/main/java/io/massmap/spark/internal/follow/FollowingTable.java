package io.massmap.spark.internal.follow;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Synced;
import io.massmap.format.internal.table.FollowedSource;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.write.Destination;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/**
 * A copy of another table, which may not exist yet.
 *
 * @param options its path and its settings
 */
public record FollowingTable(SparkSession spark, Map<String, String> options) {
  /** Makes the copy. If it exists as asked for, then this is a sync, so it can be run again. */
  public Synced follow(String source, Map<String, String> ofWrite) {
    HashManifest table = newest();
    CaseInsensitiveStringMap given = new CaseInsensitiveStringMap(ofWrite);
    FollowedSource wanted =
        new FollowedSource(
            qualified(source),
            "drop".equalsIgnoreCase(given.getOrDefault(Options.ON_NULL_KEY, "").strip()),
            null);
    FollowedSource known = table == null ? null : table.commit().notes().source();
    if (table != null && known == null && !table.files().isEmpty()) {
      throw new InvalidInputException(
          "Cannot make " + path() + " follow " + source,
          "it already has rows; choose another path, or first empty it by DELETE FROM");
    }
    return table != null
            && known != null
            && known.at(null).equals(wanted)
            && hasOptions(table, ofWrite)
        ? new Sync(spark, options, table, known).update()
        : new Sync(spark, options, table, wanted).replace(ofWrite);
  }

  public Synced sync() {
    HashManifest table = newest();
    FollowedSource source = table == null ? null : table.commit().notes().source();
    if (source == null) {
      throw new InvalidInputException(
          "Cannot sync " + path(),
          (table == null ? "there is no table" : "it is not a copy of another table")
              + "; check the path, or make the copy by follow");
    }
    resolve(source.name());
    return new Sync(spark, options, table, source).update();
  }

  /** Spark's own errors would not say that the name is that of the copy's source. */
  private LogicalPlan resolve(String source) {
    try {
      return spark.table(source).queryExecution().analyzed();
    } catch (Exception e) {
      if (e instanceof ParseException) {
        throw refusal(
            source,
            "it is not a table's name; write a path as delta.`/path` or parquet.`/path`",
            e);
      }
      if (e instanceof AnalysisException failed
          && String.valueOf(failed.getMessage()).startsWith("[TABLE_OR_VIEW_NOT_FOUND]")) {
        throw refusal(
            source,
            "Spark cannot find it, or a table that it reads; create it, or follow another source",
            e);
      }
      throw e;
    }
  }

  private InvalidInputException refusal(String source, String detail, Exception cause) {
    InvalidInputException refusal =
        new InvalidInputException("Cannot read " + source + ", the source of " + path(), detail);
    refusal.initCause(cause);
    return refusal;
  }

  private @Nullable HashManifest newest() {
    return Destination.inspect(spark, new Options(options, List.of()), HashManifest.class).table();
  }

  private @Nullable String path() {
    return options.get(Options.PATH);
  }

  /** Another session may have another current database. */
  private String qualified(String name) {
    if (!(resolve(name) instanceof SubqueryAlias alias)) {
      return name;
    }
    List<String> parts = Scala.list(alias.identifier().qualifier());
    parts.add(alias.identifier().name());
    return parts.stream()
        .map(part -> ColumnNames.join(List.of(part)))
        .collect(Collectors.joining("."));
  }

  private static boolean hasOptions(HashManifest table, Map<String, String> ofWrite) {
    CaseInsensitiveStringMap stored = new CaseInsensitiveStringMap(Options.of(table));
    return ofWrite.entrySet().stream()
        .allMatch(
            option ->
                option.getKey().equalsIgnoreCase(Options.TAG)
                    ? table.commit().tags().containsKey(option.getValue())
                    : Options.OF_WRITES.stream().anyMatch(option.getKey()::equalsIgnoreCase)
                        || option
                            .getValue()
                            .replace(", ", ",")
                            .equals(stored.get(option.getKey())));
  }
}
