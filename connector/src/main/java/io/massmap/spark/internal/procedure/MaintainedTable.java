package io.massmap.spark.internal.procedure;

import io.massmap.format.Expired;
import io.massmap.format.Problem;
import io.massmap.format.Retention;
import io.massmap.format.Synced;
import io.massmap.format.internal.StorageException;
import io.massmap.format.internal.table.History;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.maintenance.Compaction;
import io.massmap.format.internal.table.maintenance.Expiry;
import io.massmap.format.internal.table.maintenance.TableCheck;
import io.massmap.format.internal.table.maintenance.Versions;
import io.massmap.spark.internal.cache.CachedTables;
import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.KnownTable;
import io.massmap.spark.internal.catalog.named.NamedTables;
import io.massmap.spark.internal.follow.FollowingTable;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.write.Destination;
import io.massmap.spark.internal.write.SparkWorkers;
import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A table whose history and files can be maintained. It holds no state. */
public final class MaintainedTable {
  private final SparkSession spark;
  private final KnownTable known;
  private final Location location;

  private interface Action<T> {
    T on(ManifestLog log) throws IOException;
  }

  private MaintainedTable(SparkSession spark, KnownTable known) {
    Options checked = new Options(known.options(), List.of());
    checked.refuseProblems("Cannot open", List.of());
    this.spark = spark;
    this.known = known;
    this.location = GivenPath.folder(spark, checked);
  }

  public static MaintainedTable atPath(
      SparkSession spark, String path, Map<String, String> settings) {
    return new MaintainedTable(
        spark, new KnownTable(Options.merge(settings, Map.of(Options.PATH, path)), Map.of(), null));
  }

  public static MaintainedTable named(SparkSession spark, String name) {
    return new MaintainedTable(spark, KnownTable.named(spark, name));
  }

  /** A relative path may look like a name, and wins if it has a table. */
  static MaintainedTable atPathOrNamed(SparkSession spark, String table) {
    NamedTables named = new NamedTables(spark);
    boolean isName =
        (named.isName(table) || named.isInDatabase(table))
            && Destination.isFree(spark, Map.of(Options.PATH, table));
    return isName ? named(spark, table) : atPath(spark, table, Map.of());
  }

  public long version() {
    return run(log -> History.of(log, Manifest.class).newest().version());
  }

  public Dataset<Row> history() {
    return spark
        .read()
        .format(Format.MASSMAP.shortName())
        .options(known.options())
        .option(Options.HISTORY, true)
        .load();
  }

  public long delete(Dataset<Row> keys) {
    new WriteRequest(
            spark,
            known.options(),
            WriteIntent.of(WriteIntent.Kind.DELETE),
            known.declared(),
            written -> {})
        .write(keys);
    return version();
  }

  public Synced follow(String source, Map<String, String> writeOptions) {
    return new FollowingTable(spark, known.options())
        .follow(source, Options.merge(known.ofWrite(), writeOptions));
  }

  public Synced sync() {
    return new FollowingTable(spark, known.options()).sync();
  }

  public long tag(String name, String version) {
    return run(log -> new Versions(log).tag(name, version));
  }

  public long dropTag(String name) {
    return run(log -> new Versions(log).dropTag(name));
  }

  public long rollback(String version) {
    long committed = run(log -> new Versions(log).rollback(version));
    CachedTables.refresh(spark, location);
    return committed;
  }

  public MaintainedTable cloneTo(String path, String version) {
    MaintainedTable clone = atPath(spark, path, known.options());
    run(log -> new Versions(log).cloneTo(clone.location.log(spark), version));
    return clone;
  }

  public long compact() {
    return run(log -> Compaction.compact(log, new SparkWorkers(spark, location)));
  }

  public Expired expire(Retention retention, boolean isDryRun) {
    return run(
        log -> isDryRun ? new Expiry(log, retention).dryRun() : new Expiry(log, retention).run());
  }

  public Optional<Problem> verify() {
    return run(log -> TableCheck.verify(log.folder()));
  }

  private <T> T run(Action<T> action) {
    try {
      return action.on(location.log(spark));
    } catch (IOException e) {
      throw new StorageException("Cannot reach " + location, e);
    }
  }
}
