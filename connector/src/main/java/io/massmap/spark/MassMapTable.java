package io.massmap.spark;

import io.massmap.format.Expired;
import io.massmap.format.Problem;
import io.massmap.format.Retention;
import io.massmap.format.Synced;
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
import io.massmap.spark.internal.follow.FollowingTable;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.SparkSupport;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.write.SparkWorkers;
import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The history and the maintenance of a table, on Spark 3.5 and 4 alike. It holds no state, and is
 * safe to share between threads.
 *
 * <p>All but {@link #delete}, {@link #compact}, {@link #follow} and {@link #sync} work on tables of
 * vectors too. Where a version is text, it is a number or a tag. A method that commits returns the
 * number of the newest version.
 */
public final class MassMapTable {
  private final SparkSession spark;
  private final Map<String, String> options;
  private final Location location;
  private final KnownTable known;

  private interface Action<T> {
    T on(ManifestLog log) throws IOException;
  }

  private MassMapTable(SparkSession spark, KnownTable known) {
    SparkSupport.check();
    Options checked = new Options(known.options(), List.of());
    checked.refuseProblems("Cannot open", List.of());
    this.spark = spark;
    this.known = known;
    this.options = known.options();
    this.location = GivenPath.folder(spark, checked);
  }

  /** Returns the table in a folder, with the session's Hadoop settings. */
  public static MassMapTable forPath(SparkSession spark, String path) {
    return forPath(spark, path, Map.of());
  }

  /** Returns the table in a folder, with Hadoop settings on top of the session's. */
  public static MassMapTable forPath(
      SparkSession spark, String path, Map<String, String> hadoopSettings) {
    return new MassMapTable(
        spark,
        new KnownTable(Options.merge(hadoopSettings, Map.of(Options.PATH, path)), Map.of(), null));
  }

  /** Returns the table that has a name in Spark's catalog, or that a view shows whole. */
  public static MassMapTable forName(SparkSession spark, String name) {
    SparkSupport.check();
    return new MassMapTable(spark, KnownTable.named(spark, name));
  }

  /** Returns the number of the newest version. */
  public long version() {
    return run(log -> History.of(log, Manifest.class).newest().version());
  }

  /** Returns a row for each version that can be read, from the oldest. */
  public Dataset<Row> history() {
    return spark
        .read()
        .format(Format.MASSMAP.shortName())
        .options(options)
        .option(Options.HISTORY, true)
        .load();
  }

  /** Deletes the rows whose key and partition columns some rows have. Other columns are ignored. */
  public long delete(Dataset<Row> keys) {
    new WriteRequest(
            spark,
            options,
            WriteIntent.of(WriteIntent.Kind.DELETE),
            known.declared(),
            written -> {})
        .write(keys);
    return version();
  }

  /**
   * Makes this a copy of a table or a view, and records that for {@link #sync}. The folder must be
   * free, or hold a copy or a table with no rows.
   *
   * @param source a name, as in SQL
   * @param writeOptions those of an export, such as {@code key}, on top of a named table's own
   */
  public Synced follow(String source, Map<String, String> writeOptions) {
    return new FollowingTable(spark, options)
        .follow(source, Options.merge(known.ofWrite(), writeOptions));
  }

  /** Brings a copy up to date with its source, in at most one commit. */
  public Synced sync() {
    return new FollowingTable(spark, options).sync();
  }

  /** Names a version, which no expiry then removes. */
  public long tag(String name, String version) {
    return run(log -> new Versions(log).tag(name, version));
  }

  /** Names a version, which no expiry then removes. */
  public long tag(String name, long version) {
    return tag(name, Long.toString(version));
  }

  /** Removes a tag. */
  public long dropTag(String name) {
    return run(log -> new Versions(log).dropTag(name));
  }

  /** Commits an earlier version's rows, schema and label as the newest. No data is copied. */
  public long rollback(String version) {
    long committed = run(log -> new Versions(log).rollback(version));
    CachedTables.refresh(spark, location);
    return committed;
  }

  /** Commits an earlier version's rows, schema and label as the newest. No data is copied. */
  public long rollback(long version) {
    return rollback(Long.toString(version));
  }

  /** Makes the newest version the first of a new table: by hard links, or else by copies. */
  public MassMapTable cloneTo(String path) {
    return cloneTo(path, version());
  }

  /** Makes a version the first of a new table: by hard links, or else by copies. */
  public MassMapTable cloneTo(String path, String version) {
    MassMapTable clone = forPath(spark, path, options);
    run(log -> new Versions(log).cloneTo(clone.location.log(spark), version));
    return clone;
  }

  /** Makes a version the first of a new table: by hard links, or else by copies. */
  public MassMapTable cloneTo(String path, long version) {
    return cloneTo(path, Long.toString(version));
  }

  /** Merges the runs of each part into one file, with a task for each part and no shuffle. */
  public long compact() {
    return run(log -> Compaction.compact(log, new SparkWorkers(spark, location)));
  }

  /** Removes the versions that {@link Retention#DEFAULT} does not keep, and orphan files. */
  public Expired expire() {
    return expire(Retention.DEFAULT);
  }

  /** Removes the versions that are neither tagged nor retained, and orphan files. */
  public Expired expire(Retention retention) {
    return run(log -> new Expiry(log, retention).run());
  }

  /** Returns what {@link #expire(Retention)} would remove, and changes nothing. */
  public Expired expireDryRun(Retention retention) {
    return run(log -> new Expiry(log, retention).dryRun());
  }

  /** Reads every byte of the newest version on the driver, and returns its faults, if any. */
  public Optional<Problem> verify() {
    return run(log -> TableCheck.verify(log.folder()));
  }

  private <T> T run(Action<T> action) {
    try {
      return action.on(location.log(spark));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot reach " + location, e);
    }
  }
}
